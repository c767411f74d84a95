/** pdfTeX's utilities for strings and files. */
import { md5 } from "@noble/hashes/legacy.js";
import { hex } from "../../base/integers.ts";
import type { Tex } from "../../engine/tex.ts";
import { Quantity } from "../../language/state/meaning.ts";
import { conversion, doc, expandable, family, reading } from "../declare.ts";

function hexByte(byte: number): string {
  return hex(byte, 2);
}

function spell(bytes: Uint8Array, each: (byte: number) => string): string {
  let text = "";
  for (const byte of bytes) text += each(byte);
  return text;
}

function scanBytes({ scan, files }: Tex): Uint8Array {
  return files.asBytes(scan.string());
}

/** The contents of the file named next, if there is one. */
function scanFile({ scan, files, host, report }: Tex, name = scan.string()): Uint8Array | undefined {
  const file = files.probe(name.replaceAll('"', ""));
  return file && report.attempt(() => host.read(file, true));
}

/** In TeX the log always exists, and packages such as hyperxmp learn the time from it. */
function fileDate(tex: Tex): string {
  const name = tex.scan.string();
  const isLog = name.replaceAll('"', "") === tex.files.asCharacters(`${tex.settings.jobName}.log`);
  return isLog || scanFile(tex, name) ? jobDate(tex) : "";
}

function inString(byte: number): string {
  if (byte <= 32 || byte > 126) return `\\${byte.toString(8).padStart(3, "0")}`;
  const char = String.fromCharCode(byte);
  return "()\\".includes(char) ? `\\${char}` : char;
}

function inName(byte: number): string {
  if (byte === 0) return "";
  const char = String.fromCharCode(byte);
  return byte <= 32 || byte > 126 || "#%()/<>[]{}".includes(char) ? `#${hexByte(byte)}` : char;
}

/** Orders by code point, which is the order of UTF-8's bytes; JavaScript's own order differs above U+D7FF. */
function compareStrings({ scan, input }: Tex): void {
  const left = scan.string();
  const right = scan.string();
  if (left === right) {
    input.pushInteger(0);
    return;
  }
  let at = 0;
  while (left.charCodeAt(at) === right.charCodeAt(at)) at++;
  input.pushInteger((left.codePointAt(at) ?? -1) < (right.codePointAt(at) ?? -1) ? -1 : 1);
}

function fileDump(tex: Tex): string {
  const { scan } = tex;
  const offset = scan.keyword("offset") ? scan.bounded(0x7fffffff, "offset") : 0;
  const length = scan.keyword("length") ? scan.bounded(0x7fffffff, "length") : 0;
  const bytes = scanFile(tex);
  return bytes ? spell(bytes.subarray(offset, offset + length), hexByte) : "";
}

function jobDate({ circumstances }: Tex): string {
  return `D:${circumstances.startTime.toISOString().replace(/\D/g, "").slice(0, 14)}Z`;
}

export const strings = family("pdftex", {
  pdfstrcmp: expandable(
    doc`{<text>} {<text>} :: Compares two expanded texts as strings: -1 before, 0 equal, 1 after. :: \pdfstrcmp{apple}{pear}`,
    compareStrings,
  ),
  pdfescapehex: conversion(doc`{<text>} :: Gives a text's bytes in hexadecimal. :: \pdfescapehex{TeX}`, (tex) =>
    spell(scanBytes(tex), hexByte),
  ),
  pdfunescapehex: conversion(
    doc`{<digits>} :: Gives one character for every two hexadecimal digits. :: \pdfunescapehex{546558}`,
    ({ scan }) =>
      scan
        .string()
        .replace(/[^\da-f]/gi, "")
        .replace(/..?/g, (digits) => String.fromCharCode(Number.parseInt(digits.padEnd(2, "0"), 16))),
  ),
  pdfescapestring: conversion(
    doc`{<text>} :: Gives a text as it must stand in a PDF string. :: {\tt\pdfescapestring{(a b)}}`,
    (tex) => spell(scanBytes(tex), inString),
  ),
  pdfescapename: conversion(
    doc`{<text>} :: Gives a text as it must stand in a PDF name. :: {\tt\pdfescapename{a b}}`,
    (tex) => spell(scanBytes(tex), inName),
  ),
  pdfmdfivesum: conversion(
    doc`[file] {<text>} :: Gives the MD5 sum of a text, or of the file that it names. :: \pdfmdfivesum{abc}`,
    (tex) => {
      const bytes = tex.scan.keyword("file") ? scanFile(tex) : scanBytes(tex);
      return bytes ? spell(md5(bytes), hexByte) : "";
    },
  ),
  pdffilesize: conversion(
    doc`{<file name>} :: Gives a file's size in bytes, or nothing if it is missing. :: [\pdffilesize{absent}]`,
    (tex) => String(scanFile(tex)?.length ?? ""),
  ),
  pdffiledump: conversion(
    doc`[offset <number>] [length <number>] {<file name>} :: Gives some of a file's bytes in hexadecimal. :: [\pdffiledump length 4{absent}]`,
    fileDump,
  ),
  pdffilemoddate: conversion(
    doc`{<file name>} :: Gives \pdfcreationdate if the file exists, so that the output does not depend on when files were copied. :: [\pdffilemoddate{absent}]`,
    fileDate,
  ),
  pdfcreationdate: conversion(doc` :: Gives the time of the job's start as a PDF date. :: \pdfcreationdate`, jobDate),
  pdfshellescape: reading(
    "2 (restricted) in LaTeX, whose packages then ask for makeindex and epstopdf; else 0.",
    Quantity.Integer,
    ({ kept, settings }) => ((settings.classic?.hasShell ?? kept.isLatex) ? 2 : 0),
  ),
  pdftexversion: reading("The version of pdfTeX whose output lltex matches.", Quantity.Integer, () => 140),
  pdftexrevision: conversion(
    doc` :: Gives the revision of pdfTeX whose output lltex matches. :: \pdftexrevision`,
    () => "24",
  ),
  pdftexbanner: conversion(
    doc` :: Names the engine. :: \pdftexbanner`,
    () => "This is lltex, compatible with pdfTeX 1.40.24",
  ),
});
