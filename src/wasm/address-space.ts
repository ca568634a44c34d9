// A limit on virtual memory, as `ulimit -v` sets. It counts what a process has only reserved, and V8 reserves 10 GiB
// around each WASM memory so that the processor can check its bounds.
import { builtin } from "../core/builtin.js";

let known: number | undefined;

function readLimit(): number {
  // Deno would ask for a permission.
  if (globalThis.process?.platform !== "linux" || "Deno" in globalThis) return Infinity;
  try {
    const limits = builtin("node:fs")?.readFileSync("/proc/self/limits", "utf8") ?? "";
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** In bytes; Infinity if there is none, or it cannot be known. */
export function addressLimit(): number {
  known ??= readLimit();
  return known;
}
