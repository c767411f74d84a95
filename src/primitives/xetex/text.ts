/** Character classes, places to break, and the encoding of input. */

import { Problem } from "../../base/diagnostics/diagnostic.ts";
import type { Tex } from "../../engine/tex.ts";
import { pairName, pairTokens } from "../../engine/text/native.ts";
import { CharacterClass } from "../../engine/text/spaces.ts";
import { Macro, macroMeaning, Prefix, Quantity } from "../../language/state/meaning.ts";
import { Int, Skip } from "../../language/state/parameters.ts";
import { canonicalEncoding } from "../../language/syntax/decode.ts";
import { Cat, charToken, NO_TOKENS } from "../../language/syntax/tokens.ts";
import { rulesOfLocale } from "../../layout/shaping/line-breaks.ts";
import { command, conversion, doc, expandable, family, property, reading, variable } from "../declare.ts";
import { recovering } from "../pdftex/scan.ts";
import { scanFileName } from "../tex/language/files.ts";
import { glue, integer, refused } from "../tex/language/parameters.ts";

const WITHOUT_TOKENS = [Cat.Escape, Cat.EndLine, Cat.Ignored, Cat.Comment, Cat.Invalid];

function scanClass({ scan }: Tex): number {
  return scan.bounded(CharacterClass.Ignored, "character class");
}

function characterOfCategory({ scan, input, state, report }: Tex): void {
  const [code, category] = [scan.characterCode(), scan.bounded(15, "category")];
  if (WITHOUT_TOKENS.includes(category)) report.error("out-of-range", `no token has the category ${category}`);
  else input.push([category === Cat.Active ? state.names.active(code) : charToken(category, code)]);
}

/** Undefined for Unicode, which is told from a file's first bytes. */
function scanEncoding(tex: Tex): string | undefined {
  const name = scanFileName(tex);
  if (/^(?:auto|utf-?(?:8|16(?:[bl]e)?))$/i.test(name)) return undefined;
  return name === "bytes" ? "windows-1252" : canonicalEncoding(name);
}

/** A file is decoded as a whole when it is opened, so this can only check that it was read as the document says. */
function checkInputEncoding(tex: Tex): void {
  const { input, settings, kept } = tex;
  const wanted = scanEncoding(tex);
  const source = input.textLevel?.source;
  if (wanted === undefined || source?.origin !== "document" || !/[^\0-\x7f]/.test(source.text)) return;
  if (wanted === canonicalEncoding((kept.encoding as string | undefined) ?? settings.encoding ?? "windows-1252"))
    return;
  throw new Problem(
    "encoding",
    "lltex cannot change the encoding of a file that it is reading",
    `pass --encoding ${wanted}, or save the file as UTF-8`,
  );
}

export const text = family("xetex", {
  XeTeXversion: reading("The version of XeTeX whose output lltex matches.", Quantity.Integer, () => 0),
  XeTeXrevision: conversion(
    doc` :: Gives the revision of XeTeX whose output lltex matches. :: \XeTeXrevision`,
    () => ".999994",
  ),
  Ucharcat: expandable(
    doc`<character> <category> :: Gives the character with this code and category. :: \Ucharcat65 11`,
    characterOfCategory,
  ),
  XeTeXcharclass: property(
    doc`<character> = <number> :: A character's class, from 0 to 4094; 4096 has it passed over. :: \XeTeXcharclass33=4 \the\XeTeXcharclass33`,
    Quantity.Integer,
    {
      locate: ({ scan }) => scan.characterCode(),
      get: ({ state }, code) => state.spaceFactors.get(code) >> CharacterClass.Shift,
      set: ({ state: { spaceFactors }, report }, code, value, global) => {
        if (value < 0 || value > CharacterClass.Ignored) report.error("out-of-range", `${value} is no character class`);
        else
          spaceFactors.set(
            code,
            (value << CharacterClass.Shift) | (spaceFactors.get(code) & CharacterClass.FactorMask),
            global,
          );
      },
    },
  ),
  XeTeXinterchartoks: property(
    doc`<class> <class> = {<text>} :: What is read between characters of two classes; 4095 stands for whatever is no character. :: \XeTeXinterchartokenstate=1 \XeTeXcharclass33=4 \XeTeXinterchartoks0 4={\thinspace}Oui!`,
    Quantity.Tokens,
    {
      locate: (tex) => [scanClass(tex), scanClass(tex)] as const,
      get: (tex, pair) => pairTokens(tex, ...pair),
      set: (tex, pair, tokens, global) => {
        tex.state.define(
          pairName(tex, ...pair),
          macroMeaning(new Macro(NO_TOKENS, tokens, Prefix.None, tex.place)),
          global,
        );
      },
    },
  ),
  XeTeXinterchartokenstate: integer(Int.XeTeXInterCharTokenState, doc`If positive, \XeTeXinterchartoks are inserted.`),
  XeTeXlinebreaklocale: command(
    doc`<name> :: Unless the name is empty, lets lines break within words by Unicode's rules, and by a dictionary in Thai, Lao, Khmer and Burmese. It is global. :: \XeTeXlinebreaklocale "th" Text.`,
    (tex) => tex.state.integers.set(Int.XeTeXBreaksLines, rulesOfLocale(tex.scan.fileName()), true),
  ),
  XeTeXlinebreakskip: glue(Skip.XeTeXLineBreakSkip, doc`The glue at the breaks of \XeTeXlinebreaklocale.`),
  XeTeXlinebreakpenalty: integer(Int.XeTeXLineBreakPenalty, doc`The penalty at the breaks of \XeTeXlinebreaklocale.`),
  XeTeXdashbreakstate: integer(Int.XeTeXDashBreakState, "If positive, a line may end after an en or em dash."),
  XeTeXhyphenatablelength: integer(
    Int.XeTeXHyphenatableLength,
    "How many letters of a word hyphenation looks at, up to 63.",
  ),
  XeTeXprotrudechars: integer(Int.PdfProtrudeChars, doc`XeTeX's name for \pdfprotrudechars.`),
  XeTeXinputnormalization: variable(
    "Letters and their accents are always composed, so 2, which would take them apart, draws a warning.",
    Quantity.Integer,
    {
      locate: () => Int.XeTeXInputNormalization,
      get: ({ state }, slot) => state.int(slot),
      set: ({ state, report }, slot, value, global) => {
        if (value === 2)
          report.warn("unsupported", "lltex does not decompose its input, so accented letters stay whole");
        state.integers.set(slot, value, global);
      },
    },
  ),
  XeTeXgenerateactualtext: integer(Int.XeTeXGenerateActualText, "Has no effect: words always copy as they were typed."),
  XeTeXinterwordspaceshaping: integer(
    Int.XeTeXInterwordSpaceShaping,
    "If positive, a space between two words of one font takes the kerns that the font has for it.",
  ),
  XeTeXupwardsmode: refused(
    "Would stack the lines of a box upwards. Always 0.",
    "turn the box with \\rotatebox or \\reflectbox",
  ),
  XeTeXinputencoding: recovering(
    doc`<name> :: States the encoding of the current file, which must be Unicode's or that of --encoding. :: \XeTeXinputencoding "utf8" Text.`,
    checkInputEncoding,
  ),
  XeTeXdefaultencoding: recovering(
    doc`<name> :: The encoding of the document's files that are opened later and are not Unicode. :: \XeTeXdefaultencoding "cp1250" Text.`,
    (tex) => {
      tex.kept.encoding = scanEncoding(tex) ?? null;
    },
  ),
});
