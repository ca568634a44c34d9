// Under a limit on virtual memory, the command starts itself again with a Node that reserves less.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { addressLimit } from "../wasm/address-space.js";

/** Bounds are then checked in the code, and a WASM memory reserves only what it may grow to. */
const NO_GUARDS = "--disable-wasm-trap-handler";
/** Above this, guarded memories fit: a run has a handful at once. */
const AMPLE_BYTES = 2 ** 37;
/** What Node reserves for itself. */
const RUNTIME_BYTES = 1.5 * 2 ** 30;
/** The rest is shared by the modules of one model, which are up to four, and JavaScript's own data. */
const SHARES = 5;
const PAGE_BYTES = 2 ** 16;
const [FEWEST_PAGES, MOST_PAGES] = [2 ** 10, 2 ** 16];

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function needsRelaunch(): boolean {
  const isOurs = process.execArgv.includes(NO_GUARDS);
  return (
    addressLimit() < AMPLE_BYTES &&
    !isOurs &&
    !process.versions.bun &&
    process.allowedNodeEnvironmentFlags.has(NO_GUARDS)
  );
}

/** Runs the whole command in a new process, and ends as that one does. */
export async function relaunch(): Promise<void> {
  const share = Math.floor((addressLimit() - RUNTIME_BYTES) / SHARES / PAGE_BYTES);
  const flags = [NO_GUARDS, `--wasm-max-mem-pages=${Math.min(Math.max(share, FEWEST_PAGES), MOST_PAGES)}`];
  // glibc reserves 64 MiB for each thread that allocates.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env };
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: "inherit",
    env,
  });
  const forward = (signal: NodeJS.Signals): unknown => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [code, ending] = await once(child, "exit");
  for (const signal of SIGNALS) process.off(signal, forward);
  if (ending) process.kill(process.pid, ending);
  else process.exitCode = code;
}
