import type { Scaled } from "../../units/scaled.ts";

/** PDF's big points in one scaled point. */
export const BIG_POINTS = 72 / 72.27 / 65536;

/** A number without an exponent, which PDF lacks, and without needless digits. */
export function decimal(value: number, digits: number): string {
  return `${Number(value.toFixed(digits)) + 0}`;
}

export function bigPoints(length: Scaled): string {
  return decimal(length * BIG_POINTS, 3);
}

export function reference(id: number): string {
  return `${id} 0 R`;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

export function utf16Hex(text: string): string {
  let digits = "";
  for (let at = 0; at < text.length; at++) digits += hex(text.charCodeAt(at), 4);
  return digits;
}

/** Text for people to read, such as a title. */
export function textString(text: string): string {
  return /^[ -~]*$/.test(text) ? `(${text.replace(/[()\\]/g, "\\$&")})` : `<FEFF${utf16Hex(text)}>`;
}

export function name(text: string): string {
  return `/${text.replace(/[^!-~]|[#%()/<>[\]{}]/g, (char) => `#${hex(char.charCodeAt(0) & 255, 2)}`)}`;
}

/** `seconds` count from 1970, and are read as UTC. */
export function dateString(seconds: number): string {
  return `(D:${new Date(1000 * seconds).toISOString().replace(/\D/g, "").slice(0, 14)}Z)`;
}

/** Mixes text into a 32-bit FNV-1a hash. */
export function hash(text: string, seed = 0x811c9dc5): number {
  let value = seed;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return value >>> 0;
}
