// A file's bytes, in pieces and unpacked, so that no step holds a second copy of a large file.
import { Gunzip, ZipPassThrough } from "fflate";
import { InputError, mismatch } from "../core/errors.js";

/** A file's content: text, or bytes that may be gzipped. */
export type Content = string | Uint8Array | ArrayBuffer;

/** Goes through the content from its start, each time it is called. */
export type Bytes = () => Iterable<Uint8Array>;

/** The most bytes that a file may hold, once unpacked. */
export const MAX_BYTES = 2e9;
export const PIECE = 2 ** 18;
/** The most by which deflate expands. It keeps an unpacked piece under 17 MB. */
const EXPANSION = 1032;
const PACKED_PIECE = 2 ** 14;

export function requireSize(bytes: number): void {
  if (bytes > MAX_BYTES) throw new InputError(`The file holds more than ${MAX_BYTES / 1e9} GB, which is the limit.`);
}

export function toBytes(content: unknown): Uint8Array {
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  // It may be of another realm, where `instanceof` fails.
  if (Object.prototype.toString.call(content) === "[object ArrayBuffer]") return new Uint8Array(content as ArrayBuffer);
  throw mismatch("A file's content", "text or bytes", content);
}

/** fflate's CRC-32 is public only as a part of its ZIP writer. */
function checksum(): ZipPassThrough {
  const sum = new ZipPassThrough("");
  sum.ondata = () => {};
  return sum;
}

/** A header, an empty block, and the checksum and length, of which the last nine bytes may all be zero. */
const SMALLEST_MEMBER = 20;
const OWN_ZEROS = 9;

/** Where the last member may end, in order. Tapes and some servers pad a file with zeros. */
function possibleEnds(bytes: Uint8Array): number[] {
  let end = bytes.length;
  while (bytes[end - 1] === 0) end--;
  return Array.from({ length: Math.min(OWN_ZEROS, bytes.length - end) + 1 }, (_, k) => end + k);
}

/** Each member of a gzip file ends with the CRC-32 and the length of its content, which fflate does not check. */
function* gunzip(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const damaged = (): InputError => new InputError("The gzip file is damaged or cut short.");
  const stated = bytes.length < 4 ? 0 : view.getUint32(bytes.length - 4, true);
  if (stated > MAX_BYTES && stated <= EXPANSION * bytes.length) {
    throw new InputError(`The gzip file is cut short, or unpacks to more than the limit of ${MAX_BYTES / 1e9} GB.`);
  }
  const ready: Uint8Array[] = [];
  let sum = checksum();
  let total = 0;
  /** Requires the member to end at one of `ends`. */
  const endMember = (...ends: number[]): void => {
    sum.push(new Uint8Array(), true);
    const matches = (end: number): boolean =>
      end >= SMALLEST_MEMBER &&
      view.getInt32(end - 8, true) === (sum.crc | 0) &&
      view.getUint32(end - 4, true) === sum.size;
    if (!ends.some(matches)) throw damaged();
    sum = checksum();
  };
  const stream = new Gunzip((piece) => {
    total += piece.length;
    sum.push(piece);
    if (piece.length > 0) ready.push(piece);
  });
  stream.onmember = endMember;

  const ends = possibleEnds(bytes);
  for (let at = 0, last = false; !last; at += PACKED_PIECE) {
    last = at + PACKED_PIECE >= ends[0];
    try {
      stream.push(bytes.subarray(at, last ? ends.at(-1) : at + PACKED_PIECE), last);
    } catch {
      // fflate takes padding for one more member. The checksum tells whether all the content came before it.
      if (!last || ends.length === 1) throw damaged();
    }
    if (last) endMember(...ends);
    requireSize(total);
    yield* ready.splice(0);
  }
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** An Excel workbook is a zip archive. */
export function isZip(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
}

/** The content in order. */
export function* pieces(bytes: Uint8Array): Generator<Uint8Array> {
  requireSize(bytes.length);
  if (isGzip(bytes)) yield* gunzip(bytes);
  else for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}
