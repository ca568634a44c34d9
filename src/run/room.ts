// Results are held outside WebAssembly, so their limit is the machine's memory.
import { builtin } from "../core/builtin.js";
import { InputError } from "../core/errors.js";
import type { Grid } from "../core/grid.js";

/** Any machine has this much. Below it the system is not asked, which in Deno takes a permission. */
const SURE_BYTES = 1e9;
/** Where the system does not say: what Chromium allows a tab. */
const ASSUMED_BYTES = 16e9;

function machineBytes(): number {
  try {
    const total = builtin("node:os")?.totalmem() ?? ASSUMED_BYTES;
    return Math.min(total, globalThis.process?.constrainedMemory?.() || total);
  } catch {
    return ASSUMED_BYTES;
  }
}

/** Refuses results of `doubles` numbers that cannot be held. `what` names them, and `remedy` is a sentence. */
export function requireRoom(doubles: number, what: string, remedy: string): void {
  const bytes = 8 * doubles;
  if (bytes <= SURE_BYTES || bytes <= machineBytes()) return;
  const [needed, held] = [bytes, machineBytes()].map((size) => `${(size / 1e9).toFixed(1)} GB`);
  throw new InputError(`${what} would need ${needed} of memory, but there is only ${held}. ${remedy}`);
}

/** Refuses a path whose fits, of `doubles` numbers each, cannot all be held. */
export function requireRoomForPath({ settings: { length } }: Grid<unknown>, doubles: number): void {
  requireRoom(length * doubles, `A path of ${length} fits`, "Ask for fewer penalties, as with the option count.");
}
