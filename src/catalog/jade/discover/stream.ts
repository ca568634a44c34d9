// Coverage files on disk. They may unpack to far more than memory holds, so zlib streams them, on a thread of its own.
import { createReadStream, statSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../../core/errors.js";
import { isGzip, PIECE } from "../../../io/bytes.js";
import { CoverageParser } from "../../../io/coverage/parser.js";

/** A file's content, unpacked. `onBytes` sees its bytes as they are stored. */
export async function* unpacked(path: string, onBytes?: (bytes: Uint8Array) => void): AsyncGenerator<Uint8Array> {
  const file = createReadStream(path, { highWaterMark: PIECE });
  const chunks: AsyncIterableIterator<Uint8Array> = file[Symbol.asyncIterator]();
  try {
    // A pipe can be opened only once, so its first bytes are put back.
    const first = await chunks.next();
    if (first.done) return;
    const stored = async function* (): AsyncGenerator<Uint8Array> {
      for (let next: IteratorResult<Uint8Array> = first; !next.done; next = await chunks.next()) {
        onBytes?.(next.value);
        yield next.value;
      }
    };
    yield* isGzip(first.value) ? pipeline(stored, createGunzip({ chunkSize: 4 * PIECE }), () => {}) : stored();
  } catch (error) {
    const fromZlib = (error as NodeJS.ErrnoException).code?.startsWith("Z_");
    throw fromZlib ? new InputError("The gzip file is damaged or cut short.") : error;
  } finally {
    file.destroy();
  }
}

/** A parser that has seen the start of a file. A pipe would lose what was seen, and so is not looked at. */
export async function glance(path: string, parser = new CoverageParser()): Promise<CoverageParser> {
  if (!statSync(path).isFile()) return parser;
  for await (const piece of unpacked(path)) {
    parser.push(piece);
    if (parser.format) break;
  }
  return parser;
}

/** The name of a file's format, if it is a coverage file. Any fault is left for the reader of tables to name. */
export async function coverageFormat(path: string): Promise<string | undefined> {
  const parser = new CoverageParser();
  await glance(path, parser).catch(() => {});
  return parser.format?.name;
}
