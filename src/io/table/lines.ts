// Text → lines → rows of cells.
import Papa from "papaparse";
import { InputError } from "../../core/errors.js";
import type { Text } from "../text.js";

/** The delimiter that stands for any run of blanks. */
export const BLANKS = " ";
const MAX_LINE = 5e7;
/** A quoted cell that runs over more lines than this is taken for a stray quote. */
const MAX_QUOTED_LINES = 50;

export interface Row {
  /** Where the row starts, counting from 1. */
  line: number;
  text: string;
  /** Unquoted, but not trimmed. */
  cells: string[];
  /** It starts with "#", or with "!" as the notes of an expression series do. */
  hashed: boolean;
}

/** The lines, whichever way they end. */
export function* linesOf(text: Text): Generator<string> {
  let open = "";
  let afterReturn = false;
  for (const piece of text()) {
    if (piece === "") continue;
    const rest: string = afterReturn && piece[0] === "\n" ? piece.slice(1) : piece;
    const lines = rest.includes("\r") ? rest.split(/\r\r?\n|\r|\n/) : rest.split("\n");
    afterReturn = piece.endsWith("\r");
    lines[0] = open + lines[0];
    if (lines[0].length > MAX_LINE) throw new InputError(`A line is longer than the limit of ${MAX_LINE} characters.`);
    open = lines.pop() ?? "";
    yield* lines;
  }
  // DOS programs end a file with Ctrl-Z.
  if (open !== "" && open !== "\x1a") yield open;
}

/** Papa's parser has no delimiter for a run of blanks. Within quotes, R writes a quote as \" and others as "". */
function splitAtBlanks(text: string): string[] {
  if (!text.includes('"')) return text.match(/[^ \t]+/g) ?? [];
  return Array.from(
    text.matchAll(/"((?:[^"\\]|\\.|""){0,9999})"(?![^ \t])|[^ \t]+/g),
    ([word, quoted]) => quoted?.replace(/["\\]"/g, '"') ?? word,
  );
}

function parseQuoted(text: string, delimiter: string, escapeChar: string): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, escapeChar, newline: "\r" }).parse(text, 0, false);
}

/** The cells of a row, or undefined if a quote is left open. */
export function splitCells(text: string, delimiter: string): string[] | undefined {
  if (delimiter === BLANKS) return splitAtBlanks(text);
  if (!text.includes('"')) return text.split(delimiter);
  let parsed = parseQuoted(text, delimiter, '"');
  if (parsed.errors.length > 0 && text.includes('\\"')) parsed = parseQuoted(text, delimiter, "\\");
  if (parsed.errors.length > 0) return parsed.errors[0].code === "MissingQuotes" ? undefined : text.split(delimiter);
  const [cells] = parsed.data;
  if (!cells.some((cell) => /^ +"/.test(cell))) return cells;
  // Papa sees a quote only at the very start of a cell, and people type `a, "b"`.
  const parts = text.split(delimiter).map((part) => part.replace(/^ +"/, '"'));
  const again = parseQuoted(parts.join(delimiter), delimiter, '"');
  return again.errors.length > 0 ? cells : again.data[0];
}

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** Every row after the first `skip` lines, blank ones and comments included. */
export function* rowsOf(text: Text, delimiter: string, skip: number): Generator<Row> {
  let line = 0;
  let open: string[] = [];
  for (const each of linesOf(text)) {
    if (++line <= skip) continue;
    const whole = open.length > 0 ? [...open, each].join("\n") : each;
    const hashed = /^\s*"?(?:#(?!N\/A|[A-Z/0]+[!?])|![A-Za-z])/.test(whole);
    const cells = splitCells(whole, delimiter) ?? (/^\s*[#!]/.test(whole) ? [whole] : undefined);
    if (cells) {
      yield { line: line - open.length, text: whole, cells, hashed };
      open = [];
    } else if (open.push(each) > MAX_QUOTED_LINES) break;
  }
  if (open.length > 0) throw new InputError(`Line ${line - open.length + 1} opens a quote that is never closed.`);
}
