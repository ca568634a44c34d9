// The only code that owns a pointer's lifetime. Each job borrows a whole instance, so that jobs in
// flight cannot disturb each other, and a job that throws takes its instance with it.
import { isError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { noAddressSpace } from "./memory.js";
import type { Wasm, WasmModule } from "./module.js";
import type { Pointer } from "./pointer.js";

/** What the idle instances may hold together. Memory never shrinks, but fresh pages can cost more than a sparse fit. */
const IDLE_BYTES = 2 ** 27;

export class Arena<Exports = unknown> {
  constructor(readonly wasm: Wasm<Exports>) {}

  /** A copy of `values` in WASM memory. */
  vector(values: ArrayLike<number>): Pointer<"Vector"> {
    const pointer = this.wasm.newVector(values.length);
    this.viewVector(pointer).set(values);
    return pointer;
  }

  indices(values: ArrayLike<number>): Pointer<"Indices"> {
    const pointer = this.wasm.newIndices(values.length);
    this.viewIndices(pointer).set(values);
    return pointer;
  }

  matrix({ rows, cols, data }: Matrix): Pointer<"Matrix"> {
    const pointer = this.wasm.newMatrix(rows, cols);
    this.viewMatrix(pointer).data.set(data);
    return pointer;
  }

  // A view lasts until the next call into WASM, which may grow the memory and detach it.
  // Pointers above 2 GiB arrive negative, hence `>>> 0`.

  viewVector(pointer: Pointer<"Vector">): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, pointer >>> 0, this.lengthOf(pointer));
  }

  viewIndices(pointer: Pointer<"Indices">): Int32Array {
    return new Int32Array(this.wasm.memory.buffer, pointer >>> 0, this.lengthOf(pointer));
  }

  viewMatrix(pointer: Pointer<"Matrix">): Matrix {
    const [address, rows, cols, stride] = new Uint32Array(this.wasm.memory.buffer, pointer >>> 0, 4);
    if (stride !== cols && rows > 1) throw new Error("Only a contiguous matrix can leave WASM.");
    return { rows, cols, data: new Float64Array(this.wasm.memory.buffer, address, rows * cols) };
  }

  /** The address of a matrix's entries, for the vector kernels. */
  entries(pointer: Pointer<"Matrix">): number {
    return this.viewMatrix(pointer).data.byteOffset;
  }

  // The constructor copies, where `slice` would first clear.
  readVector(pointer: Pointer<"Vector">): Float64Array {
    return new Float64Array(this.viewVector(pointer));
  }

  readIndices(pointer: Pointer<"Indices">): Int32Array {
    return new Int32Array(this.viewIndices(pointer));
  }

  readMatrix(pointer: Pointer<"Matrix">): Matrix {
    const view = this.viewMatrix(pointer);
    return { ...view, data: new Float64Array(view.data) };
  }

  /** Runs `work`, then frees what it allocated. */
  scoped<T>(work: () => T): T {
    const mark = this.wasm.mark();
    const result = work();
    this.wasm.release(mark);
    return result;
  }

  /** `scoped`, for work that pauses. */
  *scopedSteps<Y, T>(steps: Generator<Y, T, void>): Generator<Y, T, void> {
    const mark = this.wasm.mark();
    const result = yield* steps;
    this.wasm.release(mark);
    return result;
  }

  private lengthOf(pointer: number): number {
    return new Int32Array(this.wasm.memory.buffer, (pointer >>> 0) - 4, 1)[0];
  }
}

/** In order of last use. */
const idle = new Map<WasmModule, Arena>();

/** Where address space is short, the idle instances give up theirs. The engine collects them before it fails. */
function instantiate<Exports>(module: WasmModule<Exports>): Wasm<Exports> {
  try {
    return module.instantiate();
  } catch (error) {
    if (!isError(error, "RangeError")) throw error;
    if (idle.size === 0) throw noAddressSpace();
    idle.clear();
    return instantiate(module);
  }
}

function borrow<Exports>(module: WasmModule<Exports>): Arena<Exports> {
  const arena = idle.get(module) ?? new Arena(instantiate(module));
  idle.delete(module);
  return arena as Arena<Exports>;
}

const bytesOf = ({ wasm }: Arena): number => wasm.memory.buffer.byteLength;

function giveBack(module: WasmModule, arena: Arena): void {
  if (bytesOf(arena) > IDLE_BYTES) return;
  arena.wasm.releaseAll();
  idle.set(module, arena);
  let held = 0;
  for (const each of idle.values()) held += bytesOf(each);
  for (const [oldest, each] of idle) {
    if (held <= IDLE_BYTES) break;
    held -= bytesOf(each);
    idle.delete(oldest);
  }
}

/** Runs `work` in an empty arena of `module`. No pointer or view may outlive it. */
export function withArena<Exports, T>(module: WasmModule<Exports>, work: (arena: Arena<Exports>) => T): T {
  const arena = borrow(module);
  const result = work(arena);
  giveBack(module, arena);
  return result;
}

/** `withArena`, for work that pauses. */
export function* withArenaSteps<Exports, Y, T>(
  module: WasmModule<Exports>,
  work: (arena: Arena<Exports>) => Generator<Y, T, void>,
): Generator<Y, T, void> {
  const arena = borrow(module);
  const result = yield* work(arena);
  giveBack(module, arena);
  return result;
}
