// The limit on workers, which all calls in flight share. A call takes a seat while fewer are taken than it may have.
import { builtin } from "../core/builtin.js";
import { addressLimit } from "../wasm/address-space.js";

/** Each worker holds a problem of its own, so memory limits them as much as cores do. */
const MAX_AUTO_WORKERS = 7;
/** What a thread may reserve: its heap, and 10 GiB for each of four WASM instances. */
const THREAD_BYTES = 42 * 2 ** 30;

export function spareCores(): number {
  const os = builtin("node:os");
  return Math.min((globalThis.navigator?.hardwareConcurrency ?? os?.availableParallelism() ?? 1) - 1, MAX_AUTO_WORKERS);
}

/** The most workers that fit beside the calling thread. One that found no address space would end the process. */
export function workersThatFit(): number {
  return Math.max(Math.floor(addressLimit() / THREAD_BYTES) - 1, 0);
}

/** A call that would start workers. */
export interface Claimant {
  /** Whether it wants one more while `taken` seats are in use. */
  wants(taken: number): boolean;
  /** Gives it a seat, in which it may start a worker once those that left theirs have `ended`. */
  seat(ended: Promise<unknown>): void;
}

const claimants = new Set<Claimant>();
let taken = 0;
let ended: Promise<unknown> = Promise.resolve();

function offer(): void {
  for (const claimant of claimants) {
    while (claimant.wants(taken)) {
      taken++;
      claimant.seat(ended);
    }
  }
}

/** Seats the claimant now and as seats come free, until it withdraws. */
export function claim(claimant: Claimant): void {
  claimants.add(claimant);
  offer();
}

export function withdraw(claimant: Claimant): void {
  claimants.delete(claimant);
}

/** Frees a seat. `ending` settles when its worker is gone. */
export function vacate(ending: unknown): void {
  taken--;
  ended = Promise.allSettled([ended, ending]).then(() => {});
  offer();
}
