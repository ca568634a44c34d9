// HDF5, through h5wasm. Its file system is given a file whose reads go to a Reader, so one build of
// it serves every runtime, and holds no more of the file than it asks for.
import type * as H5 from "h5wasm";
import { isObject } from "../core/convert.js";
import { InputError } from "../core/errors.js";
import type { Bytes, Reader } from "./bytes.js";
import { findPlugin, LAST_BUILT_IN, remedyFor } from "./plugins.js";

export type Module = Awaited<typeof H5.ready>;

/** An open file's root. */
export interface Root {
  group: H5.Group;
  module: Module;
  /** The file, as a message shows it. */
  name: string;
  /** Makes a dataset's filters available, or refuses it. */
  requireFilters(dataset: H5.Dataset): void;
}

/** Opens the file for the length of some work. Whatever HDF5 throws becomes an InputError. */
export interface Opener {
  once<T>(work: (root: Root) => T): T;
  stream<T>(work: (root: Root) => Iterable<T>): Generator<T, void, void>;
}

/** The parts of Emscripten's in-memory file that are replaced. */
interface FileNode {
  usedBytes: number;
  stream_ops: { read(stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number };
}

let mounted = 0;

/** Returns the path at which HDF5 finds the reader's bytes. */
function mount({ FS }: Module, reader: Reader): string {
  const path = `/sparsefit-${mounted++}.h5ad`;
  FS.writeFile(path, "");
  const { node } = FS.lookupPath(path, {}) as unknown as { node: FileNode };
  node.usedBytes = reader.size;
  node.stream_ops = {
    ...node.stream_ops,
    read: (_, heap, offset, length, position) => reader.read(new Uint8Array(heap.buffer, offset, length), position),
  };
  return path;
}

function explain(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const text = String(isObject(error) ? (error.message ?? error) : error);
  if (text.includes("truncated file")) return new InputError(`${name} is truncated: it ends before its data does.`);
  if (text.includes("signature not found"))
    return new InputError(`${name} is not an HDF5 file, as an h5ad file must be.`);
  // HDF5 lists its calls from the outermost, so the last gives the cause.
  const cause = [...text.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? text;
  return new InputError(`${name} cannot be read (${cause}).`, { cause: error });
}

export async function fileOpener(bytes: Bytes): Promise<Opener> {
  const { name } = bytes;
  const h5 = await import("h5wasm");
  const module = await h5.ready;

  function requireFilters(dataset: H5.Dataset): void {
    const [folder] = module.get_plugin_search_paths();
    for (const filter of dataset.filters) {
      const path = `${folder}/libH5Z${filter.id}.so`;
      if (filter.id <= LAST_BUILT_IN || module.FS.analyzePath(path).exists) continue;
      const plugin = findPlugin(filter.id);
      if (!plugin) {
        const what = `${filter.name ? `"${filter.name}", ` : ""}number ${filter.id}`;
        throw new InputError(
          `${dataset.path} in ${name} needs a filter that is missing (${what}). ${remedyFor(filter.id)}`,
        );
      }
      module.FS.mkdirTree(folder);
      module.FS.writeFile(path, plugin);
    }
  }

  function* stream<T>(work: (root: Root) => Iterable<T>): Generator<T, void, void> {
    const undo: (() => unknown)[] = [];
    try {
      // Without this, a failed read returns whatever was in the buffer.
      module.activate_throwing_error_handler();
      const reader = bytes.open();
      undo.push(reader.close);
      const path = mount(module, reader);
      undo.push(() => module.FS.unlink(path));
      const group = new h5.File(path, "r");
      undo.push(() => group.close());
      yield* work({ group, module, name, requireFilters });
    } catch (error) {
      throw explain(name, error);
    } finally {
      for (const step of undo.reverse()) step();
    }
  }

  return { stream, once: (work) => [...stream((root) => [work(root)])][0] };
}
