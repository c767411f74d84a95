import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { limitProblem } from "../../base/diagnostics/limits.ts";
import { type FoundFile, noShell, type OutputFile } from "../../base/host/host.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { expandTokens } from "../../language/expand/token-lists.ts";
import { Dialect } from "../../language/later/later.ts";
import { Int } from "../../language/state/parameters.ts";
import { Lexer } from "../../language/syntax/lexer.ts";
import { Tok, type Token, type TokenList } from "../../language/syntax/tokens.ts";
import type { Action } from "../../layout/nodes/whatsits.ts";
import { Mode } from "../lists/nest.ts";
import type { Tex } from "../tex.ts";
import { DataText, type Readership, readershipOf } from "./data-text.ts";

export const enum Stream {
  /** Where web2c's TeX runs commands. */
  Shell = 18,
}

/** A file takes a block of the disk, however short it is. */
const BYTES_PER_FILE = 4096;

export type FileAction = Extract<Action, { type: "open" | "write" | "close" }>;

/** The numbered files of `\read` and `\write`. */
export class Streams {
  static {
    keptAsPart(Streams, { transient: ["handles", "bytesWritten"] });
  }

  /** A file that is only tested with `\ifeof` is never read, so the job may still write it. */
  private readonly inputs = new Map<number, Lexer | FoundFile>();
  /** What `seek` goes back to, also once a file has been read to its end. */
  private readonly openedFiles = new Map<number, FoundFile>();
  /** The names of the files; null where what is written goes nowhere. */
  private readonly outputs = new Map<number, string | null>();
  private readonly handles = new Map<string, OutputFile>();
  private readonly readerships = new Map<number, Readership>();
  private readonly created = new Set<string>();
  /** A guard against loops, and no state: after an edit the count would differ for the rest of the job. */
  private bytesWritten = 0;

  constructor(private readonly tex: Tex) {}

  isReadable(stream: number): boolean {
    return this.inputs.has(stream);
  }

  openInput(stream: number, name: string): void {
    const file = this.tex.files.probe(name);
    if (file === undefined) this.inputs.delete(stream);
    else this.inputs.set(stream, file);
    if (file === undefined) this.openedFiles.delete(stream);
    else this.openedFiles.set(stream, file);
  }

  /** Makes the line of this number, from 1, the next to be read. */
  seek(stream: number, line: number): void {
    const file = this.openedFiles.get(stream);
    if (file === undefined) return;
    this.inputs.set(stream, file);
    for (let at = 1; at < line && this.isReadable(stream); at++) this.nextLine(stream);
  }

  closeInput(stream: number): void {
    this.openedFiles.delete(stream);
    this.inputs.delete(stream);
  }

  /** The tokens of the next line, and of as many more as balance its braces. */
  read(stream: number): TokenList {
    const tokens: Token[] = [];
    let depth = 0;
    do {
      const lexer = this.nextLine(stream);
      if (depth > 0 && !this.isReadable(stream)) {
        this.tex.report.error("runaway-text", "the file ends while \\read looks for a }");
        return [...tokens, ...new Array<Token>(depth).fill(Tok.RightBrace)];
      }
      for (let token = lexer.next(); token !== Tok.None; token = lexer.next()) {
        if (token < Tok.BraceLimit) depth += token < Tok.EndGroup ? 1 : -1;
        if (depth < 0) break;
        if (token < Tok.Match || token >= Tok.Name) tokens.push(token);
        else this.tex.input.reportInvalid(token);
      }
    } while (depth > 0);
    return tokens;
  }

  /** The next line as it stands. */
  readLine(stream: number): TokenList {
    const { line, length } = this.nextLine(stream);
    const { later, endLineChar } = this.tex.state;
    // Today it has no line end.
    const end =
      later.dialect === Dialect.Current && length > 0 && line[length - 1] === endLineChar ? length - 1 : length;
    return Array.from(line.subarray(0, end), (code) => (code === 32 ? Tok.Space : Tok.Other + code));
  }

  /** Carries out `\openout`, `\write` or `\closeout`, at once or when its page is shipped. */
  perform(action: FileAction): void {
    if (action.type === "write") {
      this.write(action.stream, action.tokens);
      return;
    }
    const { host, files, report } = this.tex;
    this.outputs.delete(action.stream);
    if (action.type === "close") return;
    const name = files.asText(action.name) + (/\.[^/]*$/.test(action.name) ? "" : ".tex");
    if (this.created.size < this.created.add(name).size) this.countWritten(BYTES_PER_FILE);
    this.readerships.set(action.stream, readershipOf(name));
    const file = report.attempt(() => host.createFile(name));
    if (file !== undefined) {
      for (const [stream, other] of this.outputs) if (other === name) this.outputs.set(stream, null);
      this.handles.set(name, file);
      this.tex.classic?.openedOutput(action.stream, files.asCharacters(name));
    }
    // After a refusal, what is meant for the file should not flood the terminal.
    this.outputs.set(action.stream, file === undefined ? null : name);
  }

  /** Ends the job once it has written more than its limit. */
  countWritten(bytes: number): void {
    const { limits } = this.tex;
    this.bytesWritten += bytes;
    if (this.bytesWritten > limits.written) throw limitProblem("written", limits, "bytes are written");
  }

  closeAll(): void {
    for (const file of this.handles.values()) file.close();
    this.outputs.clear();
  }

  private nextLine(stream: number): Lexer {
    const opened = this.inputs.get(stream);
    if (opened === undefined) {
      throw this.tex.report.fatal(
        "no-terminal-input",
        `stream ${stream} is not open, and lltex never prompts for input`,
        {
          hints: ["open a file with \\openin, and test \\ifeof before each \\read"],
        },
      );
    }
    const lexer = opened instanceof Lexer ? opened : this.tex.files.open(opened).lexer;
    if (lexer.atEnd) this.inputs.delete(stream);
    else this.inputs.set(stream, lexer);
    lexer.loadLine();
    return lexer;
  }

  /** Expands the text of a `\write`, or of another command that is put off until its page is shipped. */
  expand(tokens: TokenList, command: string): TokenList {
    const { scan, nest, expander, state } = this.tex;
    const { current } = expander;
    const list = nest.current;
    const { mode } = list;
    // The text must come out the same whenever it is expanded, so it sees no mode.
    list.mode = Mode.None;
    expander.current = state.names.named(command);
    const expanded = expandTokens(scan, tokens);
    expander.current = current;
    list.mode = mode;
    return expanded;
  }

  /** Writes what `\show` or one of its kin has to say to the stream of `\showstream`. False if that is not open. */
  show(text: string): boolean {
    const { state, files, transcript } = this.tex;
    const name = this.outputs.get(state.int(Int.ShowStream));
    if (name === undefined) return false;
    const bytes = files.asBytes(`\n${transcript.printable(text)}\n`);
    this.countWritten(bytes.length);
    if (name !== null) this.handle(name).write(bytes);
    return true;
  }

  private write(stream: number, tokens: TokenList): void {
    const { print, transcript, files, state } = this.tex;
    if (state.int(Int.TracingMacros) > 1) transcript.trace(`${print.escaped("write")}->${print.list(tokens)}`);
    const expanded = this.expand(tokens, "write");
    const name = this.outputs.get(stream);
    if (name !== undefined) {
      const line = this.tex.part(DataText).line(expanded, this.readerships.get(stream) as Readership);
      const bytes = files.asBytes(`${transcript.printable(line)}\n`);
      this.countWritten(bytes.length);
      if (name !== null) this.handle(name).write(bytes);
      return;
    }
    const text = print.list(expanded);
    this.countWritten(text.length + 1);
    if (stream !== Stream.Shell) transcript.line(text, stream >= 0);
    else this.request(files.asText(transcript.printable(text)));
  }

  private handle(name: string): OutputFile {
    const file = this.handles.get(name) ?? (this.tex.host.appendTo?.(name) as OutputFile);
    this.handles.set(name, file);
    return file;
  }

  private request(command: string): void {
    const { host, report, classic, settings } = this.tex;
    try {
      if (host.request === undefined || settings.classic?.hasShell === false) throw noShell(command);
      host.request(command);
      classic?.requested(command, true);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (classic) classic.requested(command, false);
      else report.problem("warning", error);
    }
  }
}
