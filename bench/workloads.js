// Each file of workloads/ exports `races` and `budgets`. Both kinds have:
//   name
//   input(seed)      the data; it is not timed, but its memory is counted
//   run(input)       the timed call, which returns a fit, a path or a tuning result
//   note(result)     optionally, a few words on what was found
// A race also has:
//   target           the ratio to reach
//   baseline         { peer, seconds }: what is quoted when no peer can be run
//   scale(fit)       optionally, what the tolerance multiplies, where that is not |objective|
//   compare(input, peer)  optionally, our fits at the setting that a peer's search chose
// A budget also has `seconds`, `megabytes` or both.
// A file may export `growth` too: workloads whose `input(seed, factor)` multiplies the size that `axis` names.
import { readdirSync } from "node:fs";

const folder = new URL("workloads/", import.meta.url);
const files = readdirSync(folder).sort();
const modules = await Promise.all(files.map((file) => import(new URL(file, folder))));

/** A race's peers are in the file of peers/ that is named as its own. */
export const races = modules.flatMap((module, k) =>
  (module.races ?? []).map((race) => ({ ...race, model: files[k].replace(".js", "") })),
);
export const budgets = modules.flatMap((module) => module.budgets ?? []);
export const growth = modules.flatMap((module) => module.growth ?? []);
