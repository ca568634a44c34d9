import { instantiateSync } from "@assemblyscript/loader";
import { inflateSync } from "fflate";
import { builtin } from "../core/builtin.js";
import { InputError } from "../core/errors.js";
import { binary } from "../generated/binary.js";
import type { Exports } from "../generated/exports.js";

export type Wasm = Exports & { readonly memory: WebAssembly.Memory };

/** What 32-bit addresses reach, less room for the kernels' own scratch space. */
const MEMORY_LIMIT = 2 ** 32 - 2 ** 26;

let compiled: WebAssembly.Module | undefined;

/** The bytes are embedded deflated, because base 64 would defeat a server's gzip. */
function unpack(): Uint8Array<ArrayBuffer> {
  // JavaScript that has never run inflates ten times slower than a runtime's own zlib.
  const [zlib, buffer] = [builtin("node:zlib"), builtin("node:buffer")];
  if (zlib && buffer) return new Uint8Array(zlib.inflateRawSync(buffer.Buffer.from(binary, "base64")));
  const text = atob(binary);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  return inflateSync(deflated);
}

export function wasmModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(unpack());
  return compiled;
}

/** A worker has no bytes of its own: it shares its parent's module, and the code optimised so far. */
export function adoptModule(module: WebAssembly.Module): void {
  compiled = module;
}

function gibibytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** Refuses a job that needs more than WASM's memory for its `doubles` numbers. `what` is its size in words. */
export function requireMemory(doubles: number, what: string): void {
  if (8 * doubles <= MEMORY_LIMIT) return;
  throw new InputError(`${what} would need ${gibibytes(8 * doubles)} of memory, but WebAssembly holds at most 4 GiB.`);
}

/** A new instance, with a memory of its own. */
export function instantiate(): Wasm {
  const outOfMemory = (bytes: number): never => {
    throw new InputError(
      `The problem needs at least ${gibibytes(bytes)} of memory, which WebAssembly cannot get here.`,
    );
  };
  // The loader's own exports wrap the functions; the instance's are called directly.
  return instantiateSync(wasmModule(), { host: { outOfMemory } }).instance.exports as unknown as Wasm;
}
