// Reading files.
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../core/errors.js";
import { isGzip, isZip, PIECE, requireSize } from "../io/bytes.js";
import type { SheetSettings } from "../io/table/options.js";
import type { Source } from "../io/table/source.js";
import { readWorksheets, worksheetSource } from "../io/table/workbook.js";
import { openText, type Text, textOf } from "../io/text.js";

export const STDIN = "-";

export function nameOf(path: string): string {
  return path === STDIN ? "standard input" : path;
}

/** Runs `work`, and puts the file's name before a refusal, whether ours or the system's. */
export async function concerning<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${nameOf(path)}: ${error.message}`);
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new InputError(`${nameOf(path)}: ${reason}.`) : error;
  }
}

let stdinTaken = false;

export async function readBytes(path: string): Promise<Uint8Array> {
  if (path === STDIN) {
    if (stdinTaken) throw new InputError("It can be read only once.");
    stdinTaken = true;
  } else if (statSync(path).isFile()) {
    requireSize(statSync(path).size);
    return readFile(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === STDIN ? process.stdin : createReadStream(path)) {
    size += chunk.length;
    requireSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function* piecesOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    for (;;) {
      const piece = Buffer.allocUnsafe(PIECE);
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** The first piece of a file that can be read again. */
function headOf(path: string): Uint8Array | undefined {
  if (path === STDIN || !statSync(path).isFile()) return undefined;
  requireSize(statSync(path).size);
  const [first] = piecesOf(path);
  return first;
}

/** A plain file stays on disk, and is read again at each pass. */
export async function readText(path: string, encoding: string | undefined): Promise<Text> {
  const head = headOf(path);
  if (head && !isGzip(head)) return textOf(() => piecesOf(path), encoding);
  return openText(await readBytes(path), encoding);
}

/** A table's text, whether the bytes are that or a workbook. */
export async function sourceOf(bytes: Uint8Array, settings: SheetSettings): Promise<Source> {
  return isZip(bytes)
    ? worksheetSource(await readWorksheets(bytes), settings)
    : { text: openText(bytes, settings.encoding) };
}

export async function readSource(path: string, settings: SheetSettings): Promise<Source> {
  const head = headOf(path);
  return head && !isZip(head)
    ? { text: await readText(path, settings.encoding) }
    : sourceOf(await readBytes(path), settings);
}
