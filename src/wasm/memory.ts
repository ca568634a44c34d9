// The limit on a job's size.
import { InputError } from "../core/errors.js";

/** What 32-bit addresses reach, less room for the kernels' own scratch space. */
const MEMORY_LIMIT = 2 ** 32 - 2 ** 26;

function gibibytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** Refuses a job that needs more than WASM's memory for its `doubles` numbers. `what` is its size in words. */
export function requireMemory(doubles: number, what: string): void {
  if (8 * doubles <= MEMORY_LIMIT) return;
  throw new InputError(`${what} would need ${gibibytes(8 * doubles)} of memory, but WebAssembly holds at most 4 GiB.`);
}

/** What a module calls when its memory cannot grow. */
export function outOfMemory(bytes: number): never {
  throw new InputError(`The problem needs at least ${gibibytes(bytes)} of memory, which WebAssembly cannot get here.`);
}

/** The error for an instance that cannot be made at all. */
export function noAddressSpace(): InputError {
  return new InputError(
    "WebAssembly cannot reserve its memory here. Under `ulimit -v`, raise the limit, or start Node 20.15 or later with --disable-wasm-trap-handler.",
  );
}
