import { Frozen, Tok, type Token } from "../syntax/tokens.ts";
import type { Expander } from "./expander.ts";
import { isGuard, Scanning } from "./input.ts";

function interruption({ print }: Expander, token: Token): string {
  if (token === Tok.None) return "the file ends";
  if (token === Frozen.EndTemplate) return "the alignment's cell ends";
  return token === Frozen.EndWrite ? "the text being expanded ends" : `the \\outer macro ${print.name(token)} comes`;
}

/**
 * Reports that `token`, or with `Tok.None` the end of a file, came in the middle of something that was never closed.
 * Gives the token that closes it.
 */
export function recoverFromRunaway(expander: Expander, token: Token): Token {
  const { input, print, report } = expander;
  const owner = print.name(input.scanningFor);
  const what = interruption(expander, token);
  const isOuter = token !== Tok.None && !isGuard(token);
  const fail = (code: string, message: string, hint: string): void =>
    report.error(code, `${message}: ${what} first`, {
      place: input.scanningFrom,
      related: isOuter ? [[`${print.name(token)} is here`, input.calls.position]] : [],
      hints: isOuter ? [hint, `to use it here, write \\csname ${print.name(token).slice(1)}\\endcsname`] : [hint],
    });
  if (isOuter) input.back(token);
  switch (input.scanning) {
    case Scanning.SkippedText:
      fail("open-conditional", `${owner} has no \\fi`, "end the conditional with \\fi");
      return Frozen.Fi;
    case Scanning.Argument:
      fail("runaway-argument", `the argument of ${owner} is never closed`, "look for a missing } or delimiter");
      return Frozen.Abort;
    case Scanning.Preamble:
      fail("runaway-preamble", `the preamble of ${owner} is never closed`, "end the preamble with \\cr");
      input.braces = -1000000;
      input.scanning = Scanning.Nothing;
      if (token !== Tok.None) input.push([Tok.RightBrace]);
      return Frozen.Cr;
    case Scanning.Definition:
      fail("runaway-definition", `the definition of ${owner} is never closed`, "look for a missing }");
      return Tok.RightBrace;
    default:
      fail("runaway-text", `the text of ${owner} is never closed`, "look for a missing }");
      return Tok.RightBrace;
  }
}
