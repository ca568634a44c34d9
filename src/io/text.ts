// Bytes in any encoding → text, in pieces.
import { builtin } from "../core/builtin.js";
import { describe, InputError, isError, mismatch } from "../core/errors.js";
import { type Bytes, type Content, isZip, PIECE, pieces, toBytes } from "./bytes.js";

/** Goes through the text from its start, each time it is called. */
export type Text = () => Iterable<string>;

/** Files that people mistake for text, by their first bytes. */
const SIGNATURES: readonly (readonly [string, string])[] = [
  ["\xd0\xcf\x11\xe0", "an Excel workbook in the old format, or with a password"],
  ["\x89HDF", "an HDF5 file"],
  ["\xfd7zXZ", "compressed with xz"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd"],
  ["BZh91AY", "compressed with bzip2"],
  ["\xff\xfe\0\0", "in UTF-32"],
];

function notText(what: string): InputError {
  return new InputError(`The file is ${what}. Save it as plain text, such as CSV in UTF-8.`);
}

/** The encoding that the first bytes show. Digits and delimiters in UTF-16 have a zero in every other byte. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head);
  if (isZip(head)) throw new InputError("The file is an Excel workbook, which readWorkbook reads, or a zip archive.");
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) throw notText(known[1]);
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  const zeros = (parity: number): number => head.filter((byte, k) => byte === 0 && k % 2 === parity).length;
  if (start.startsWith("\xff\xfe") || zeros(1) > head.length / 8 + 2 * zeros(0)) return "utf-16le";
  if (start.startsWith("\xfe\xff") || zeros(0) > head.length / 8 + 2 * zeros(1)) return "utf-16be";
  return undefined;
}

export function decoderFor(encoding: string, options: TextDecoderOptions): TextDecoder {
  // jsdom hides the runtime's own.
  const Decoder = globalThis.TextDecoder ?? builtin("node:util")?.TextDecoder;
  try {
    return new Decoder(encoding, options);
  } catch {
    throw mismatch("The option encoding", 'the name of an encoding, such as "windows-1250"', encoding);
  }
}

/** A streaming decoder is several times slower, and UTF-8 needs one only where a piece may end inside a character. */
function* decode(bytes: Bytes, encoding: string, fatal = false): Generator<string> {
  const [streaming, quick] = [false, true].map((ignoreBOM) => decoderFor(encoding, { fatal, ignoreBOM }));
  let startsWhole = false;
  for (const piece of bytes()) {
    const endsWhole = encoding === "utf-8" && piece[piece.length - 1] < 0x80;
    yield startsWhole && endsWhole ? quick.decode(piece) : streaming.decode(piece, { stream: true });
    startsWhole = endsWhole;
  }
  yield streaming.decode();
}

function isUtf8(bytes: Bytes): boolean {
  try {
    for (const _ of decode(bytes, "utf-8", true));
    return true;
  } catch (error) {
    if (!isError(error, "TypeError")) throw error;
    return false;
  }
}

/** What other code pages, or UTF-8 with a stray byte, look like when read as Windows-1252. Western words do not. */
const GARBLED = /\P{ASCII}{4,9}|[ÂÃ][\xa0-\xbf]|[\x81\x8d\x8f\x90\x9d]/u;

function guessEncoding(bytes: Bytes): string {
  if (isUtf8(bytes)) return "utf-8";
  for (const piece of withoutBinary(decode(bytes, "windows-1252"))) {
    const [garbled] = GARBLED.exec(piece) ?? [];
    if (!garbled) continue;
    throw new InputError(
      `The file is not UTF-8, and as Windows-1252 it has ${describe(garbled)}. ` +
        'Set the option encoding to its code page, such as "windows-1251", "gbk" or "shift_jis".',
    );
  }
  return "windows-1252";
}

function* slices(text: string): Generator<string> {
  for (let at = text.startsWith("\ufeff") ? 1 : 0; at < text.length; at += PIECE) yield text.slice(at, at + PIECE);
}

function* withoutBinary(text: Iterable<string>): Generator<string> {
  for (const piece of text) {
    if (piece.includes("\0")) throw notText("binary");
    yield piece;
  }
}

/** A byte-order mark overrules `encoding`. */
export function textOf(bytes: Bytes, encoding?: string): Text {
  const [first = new Uint8Array()] = bytes();
  const name = markedEncoding(first.subarray(0, 512)) ?? encoding ?? guessEncoding(bytes);
  return () => withoutBinary(decode(bytes, name));
}

export function openText(content: Content, encoding?: string): Text {
  if (typeof content === "string") return () => withoutBinary(slices(content));
  const bytes = toBytes(content);
  return textOf(() => pieces(bytes), encoding);
}
