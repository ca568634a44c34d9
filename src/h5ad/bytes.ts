// Random access to a file's bytes, the same in every runtime. HDF5 reads synchronously.
import { builtin } from "../core/builtin.js";
import { InputError, mismatch } from "../core/errors.js";

export interface Reader {
  size: number;
  /** Fills as much of `into` as the file allows, and returns how much that was. */
  read(into: Uint8Array, position: number): number;
  close(): void;
}

export interface Bytes {
  /** The file, as a message shows it. */
  name: string;
  open(): Reader;
}

/** Workers alone have this. */
declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

/** The largest Blob that is copied into memory where it cannot be read in pieces. */
const MAX_COPY_BYTES = 2 ** 28;

function bytesOfPath(path: string | URL): Bytes {
  const fs = builtin("node:fs");
  if (!fs) throw new InputError("A path needs Node 20.16 or later, Deno or Bun. In a browser, give openH5ad a File.");
  return {
    name: String(path),
    open() {
      const { size } = fs.statSync(path);
      const handle = fs.openSync(path, "r");
      return {
        size,
        read: (into, position) => fs.readSync(handle, into, 0, into.length, position),
        close: () => fs.closeSync(handle),
      };
    },
  };
}

function bytesOfSlices(name: string, size: number, slice: (from: number, to: number) => Uint8Array): Bytes {
  const read = (into: Uint8Array, position: number): number => {
    const bytes = slice(position, position + into.length);
    into.set(bytes);
    return bytes.length;
  };
  return { name, open: () => ({ size, read, close() {} }) };
}

function bytesInMemory(whole: Uint8Array, name = "The file"): Bytes {
  return bytesOfSlices(name, whole.length, (from, to) => whole.subarray(from, to));
}

async function bytesOfBlob(blob: Blob): Promise<Bytes> {
  const name = "name" in blob ? String(blob.name) : "The file";
  if (typeof FileReaderSync === "function") {
    const reader = new FileReaderSync();
    return bytesOfSlices(name, blob.size, (from, to) => new Uint8Array(reader.readAsArrayBuffer(blob.slice(from, to))));
  }
  if (blob.size <= MAX_COPY_BYTES) return bytesInMemory(new Uint8Array(await blob.arrayBuffer()), name);
  throw new InputError(`${name} is over 256 MiB, so it must be opened in a Web Worker, or by its path.`);
}

export async function bytesOf(file: unknown): Promise<Bytes> {
  if (typeof file === "string" || file instanceof URL) return bytesOfPath(file);
  if (file instanceof Blob) return bytesOfBlob(file);
  if (ArrayBuffer.isView(file)) return bytesInMemory(new Uint8Array(file.buffer, file.byteOffset, file.byteLength));
  if (file instanceof ArrayBuffer) return bytesInMemory(new Uint8Array(file));
  throw mismatch("The file for openH5ad", "a path or a File, or the file's bytes", file);
}
