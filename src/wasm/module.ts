// One file of assembly/modules/, embedded, and compiled when it is first used.
import { inflateSync } from "fflate";
import { builtin } from "../core/builtin.js";
import type { MemoryExports } from "../generated/exports.js";
import { outOfMemory } from "./memory.js";

/** An instance of a module that exports `Exports`. */
export type Wasm<Exports> = Exports & MemoryExports & { readonly memory: WebAssembly.Memory };

/** Modules by name. */
export type Compiled = Record<string, WebAssembly.Module>;

const compiled: Compiled = {};

/** The opening of a deflated stream, which any module's bytes complete. It holds what the modules have in common. */
interface Primer {
  deflated: string;
  /** Its bytes, once inflated. */
  length: number;
}

/** The bytes are embedded deflated, because base 64 would defeat a server's gzip. */
function unpack(binary: string, primer: Primer): Uint8Array<ArrayBuffer> {
  const text = atob(primer.deflated) + atob(binary);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  // JavaScript that has never run inflates ten times slower than a runtime's own zlib.
  const inflate = builtin("node:zlib")?.inflateRawSync ?? inflateSync;
  return new Uint8Array(inflate(deflated).subarray(primer.length));
}

/** An AssemblyScript string is UTF-16, after its length in bytes. */
function stringAt({ buffer }: WebAssembly.Memory, address: number): string {
  if (address === 0) return "";
  const [bytes] = new Uint32Array(buffer, address - 4, 1);
  return String.fromCharCode(...new Uint16Array(buffer, address, bytes / 2));
}

export class WasmModule<Exports = unknown> {
  constructor(
    readonly name: string,
    private readonly binary: string,
    private readonly primer: Primer,
  ) {}

  compile(): WebAssembly.Module {
    compiled[this.name] ??= new WebAssembly.Module(unpack(this.binary, this.primer));
    return compiled[this.name];
  }

  /** A new instance, with a memory of its own. */
  instantiate(): Wasm<Exports> {
    const abort = (message: number, file: number, line: number): never => {
      throw new Error(`abort: ${stringAt(wasm.memory, message)} at ${stringAt(wasm.memory, file)}:${line}`);
    };
    const { exports } = new WebAssembly.Instance(this.compile(), { env: { abort }, host: { outOfMemory } });
    const wasm = exports as unknown as Wasm<Exports>;
    return wasm;
  }
}

/** A worker has no bytes of its own: it shares its parent's modules, and the code optimised so far. */
export function adoptModules(modules: Compiled): void {
  Object.assign(compiled, modules);
}
