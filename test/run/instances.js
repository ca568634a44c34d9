import { withArena } from "../../src/wasm/arena.ts";

export const modules = Object.values(import.meta.glob("../../src/generated/modules/*.ts", { eager: true })).flatMap(
  Object.values,
);
/** The memory of each module's idle instance. */
export const wasmBytes = () =>
  modules.map((module) => withArena(module, (arena) => arena.wasm.memory.buffer.byteLength));
