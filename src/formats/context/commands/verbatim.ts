/** Verbatim text and buffers. The text read last is the buffer with the empty name. */

import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { keptAsPart, notKept } from "../../../base/stateful.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Role } from "../../../language/state/meaning.ts";
import { Lexer } from "../../../language/syntax/lexer.ts";
import { Tok, type Token, textTokens } from "../../../language/syntax/tokens.ts";
import { command, doc, expandable, family } from "../../../primitives/declare.ts";
import { braced, outsideCell, scanName } from "./arguments.ts";
import { highlightTex, type Piece, type Style } from "./highlight.ts";
import { RawReader, type RawText, tokenize } from "./raw-text.ts";

const LAST_READ = "";
const NOTHING: RawText = { text: "" };

class Buffers {
  static {
    keptAsPart(Buffers);
  }

  readonly named = new Map<string, RawText>();
}

function scanBuffer(tex: Tex): RawText {
  const name = scanName(tex);
  const buffer = tex.part(Buffers).named.get(name);
  if (buffer !== undefined) {
    // That of \typefile has passed no lexer.
    tex.repertoire.notice(buffer.text);
    return buffer;
  }
  const shown = name.slice(name.indexOf("/") + 1);
  tex.report.error("context-undefined", shown ? `there is no buffer named "${shown}"` : "no buffer has been filled", {
    hints: [`fill it first with \\startbuffer${shown && `[${shown}]`} ... \\stopbuffer`],
  });
  return NOTHING;
}

/** Reads options and text, keeps the text, and calls the next macro with the options. */
function readWith(
  tex: Tex,
  unclosed: string,
  blanks: string,
  read: (reader: RawReader, options: Token[]) => RawText,
): void {
  const { input, report, place } = tex;
  const macro = input.next();
  const reader = new RawReader(tex, unclosed);
  let options: Token[] = [];
  const text = outsideCell(tex, () =>
    report.attempt(() => {
      options = reader.options(blanks);
      return read(reader, options);
    }, place),
  );
  tex.part(Buffers).named.set(LAST_READ, text ?? NOTHING);
  input.push([macro, ...braced(options)]);
}

function readInline(tex: Tex): void {
  readWith(tex, "this verbatim text is not closed in its paragraph", " \t\n", (reader) => {
    const open = reader.nextAfter(" \t\n");
    if (open.length > 2) return { text: open };
    if (open !== "<") return { text: reader.balanced(open, open === "{" ? "}" : open).replaceAll("\n", " ") };
    return { text: reader.balanced("<", ">").replace(/^<(.*)>$/s, "$1") };
  });
}

function readBlock(tex: Tex): void {
  const start = scanName(tex);
  const stop = scanName(tex);
  readWith(tex, `\\${start} has no \\${stop}`, " ", (reader, options) => {
    // A buffer's name may be followed by how it is to be typed.
    if (start === "startbuffer") reader.options("");
    // A cell may have both the name of some settings and its own.
    if (start === "startxcell" && options.length > 0) options.push(...textTokens(","), ...reader.options(""));
    return reader.block(start, stop);
  });
}

function readFile(tex: Tex): void {
  const name = scanName(tex);
  const file = tex.files.find(name);
  tex.part(Buffers).named.set(LAST_READ, NOTHING);
  if (file === undefined) throw new Problem("missing-file", `the file ${name} is not found`);
  const { source } = tex.files.open(file);
  source.noteRead(0, source.length + 1);
  tex.part(Buffers).named.set(LAST_READ, { text: source.text.replace(/\r\n?/g, "\n").trimEnd() });
}

function inputBuffer(tex: Tex): void {
  const { text, origin } = scanBuffer(tex);
  const lexer = origin ? Lexer.of(tex.state, origin.source, origin.after, origin.before) : new Lexer(tex.state, text);
  tex.input.pushText(lexer, origin?.source ?? null);
}

/** Turns lines into the tokens that context/verbatim.tex typesets. */
class Listing {
  static {
    notKept(Listing);
  }

  private readonly space: Token;
  private readonly styled: Token;
  /** Names are numbered as they are first met, so these say which layer of the format a name belongs to. */
  private readonly helpersEnd: Token;
  private readonly commandsEnd: Token;

  constructor(private readonly tex: Tex) {
    const { names } = tex.state;
    this.space = names.named("typing@space");
    this.styled = names.named("typing@token");
    this.helpersEnd = names.named("typing@helpers");
    this.commandsEnd = names.named("typing@commands");
  }

  /** `marks` is `yes`, or the two marks between which text is run as TeX, or the one from which on it is. */
  line(text: string, option: string, marks: string): Token[] {
    const [open, close] = marks === "yes" ? ["/BTEX", "/ETEX"] : marks.split(",");
    if (open === "" || open === "no") return this.literal(text, option);
    const [first, ...escaped] = text.split(open);
    const pieces = escaped.map((piece) => {
      const end = close && piece.includes(close) ? piece.indexOf(close) : piece.length;
      return [
        ...braced(this.run(piece.slice(0, end))),
        ...this.literal(piece.slice(end + (close?.length ?? 0)), option),
      ];
    });
    return [...this.literal(first, option), ...pieces.flat()];
  }

  /** Every space counts, but for one that ends a command's name. */
  private run(text: string): Token[] {
    const pieces = text.split(/(?<!\\\p{L}*) /u).map((piece) => tokenize(this.tex, piece));
    return pieces.flatMap((tokens, index) => (index > 0 ? [this.space, ...tokens] : tokens));
  }

  private literal(text: string, option: string): Token[] {
    const pieces: Piece[] =
      option.toLowerCase() === "tex" ? highlightTex(text, (name) => this.style(name)) : [{ text }];
    return pieces.flatMap(({ text, style }) => {
      const characters = textTokens(text).map((token) => (token === Tok.Space ? this.space : token));
      return style ? [this.styled, ...braced(textTokens(style)), ...braced(characters)] : characters;
    });
  }

  private style(name: string): Style {
    const { state, primitives } = this.tex;
    const token = state.names.named(name);
    const { role, macro } = state.meaningOf(token);
    if (role === Role.Character && token < this.helpersEnd) return "constant";
    if (/^if./.test(name) || (macro === null && primitives.get(name.replace(/^normal/, "")))) return "primitive";
    if (role === Role.Undefined || (token > this.commandsEnd && macro?.source !== 0) || macro?.source) return "user";
    return token < this.helpersEnd ? "helper" : "command";
  }
}

/** Without tabs, and without the indentation that all the lines share. */
function layOut(text: string, tabWidth: number): string[] {
  const lines = text.split("\n").map((line) => {
    const cells = line.trimEnd().split("\t");
    return cells.reduce((done, cell) => done + " ".repeat(tabWidth - (done.length % tabWidth)) + cell);
  });
  const margin = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), text.length);
  return lines.map((line) => line.slice(margin));
}

function typeLines(tex: Tex): void {
  const { text } = scanBuffer(tex);
  const [option, marks] = [scanName(tex), scanName(tex)];
  const lines = text === "" ? [] : layOut(text, Math.max(1, tex.scan.bounded(80, "tab width")));
  const [full, empty] = ["typing@line", "typing@empty"].map((name) => tex.state.names.named(name));
  tex.input.push(
    lines.flatMap((line) => (line ? [full, ...braced(tex.part(Listing).line(line, option, marks))] : empty)),
  );
}

export const verbatimCommands = family("lltex", {
  "ctx@readinline": command(doc`<macro> :: Reads [options]{text} and passes on the options.`, readInline),
  "ctx@readblock": command(doc`{<start>} {<stop>} <macro> :: The same for the body of an environment.`, readBlock),
  "ctx@readfile": command(doc`{<name>} :: Reads a file as verbatim text.`, readFile),
  "ctx@keepbuffer": command(doc`{<buffer>} :: Names the text read last.`, (tex) => {
    const buffers = tex.part(Buffers).named;
    buffers.set(scanName(tex), buffers.get(LAST_READ) ?? NOTHING);
  }),
  "ctx@inputbuffer": expandable(doc`{<buffer>} :: Reads a buffer as input.`, inputBuffer),
  "ctx@verbatim": command(doc`{<buffer>} {<option>} {<escape>} :: Typesets a buffer within the line.`, (tex) => {
    const { text } = scanBuffer(tex);
    tex.input.push(tex.part(Listing).line(text.replaceAll("\t", " "), scanName(tex), scanName(tex)));
  }),
  "ctx@verbatimlines": command(
    doc`{<buffer>} {<option>} {<escape>} <tab width> :: Typesets a buffer line by line.`,
    typeLines,
  ),
});
