// Coverage files → a genome, or one shard's part of it. Every file is read, and so checked, before any is searched.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { concerning } from "../../../cli/files.js";
import { count } from "../../../cli/format.js";
import { doubtsOf, requireCommonChromosome, tileReader, tilesOf, unmatched } from "../../../io/coverage/join.js";
import { CoverageParser, type Sample } from "../../../io/coverage/parser.js";
import type { TileFilter } from "../../../io/coverage/track.js";
import { choosePilot, compareChromosomes, type Genome, keyOf } from "../../../models/jade/discover/genome.js";
import type { Share } from "./options.js";
import type { Samples } from "./samples.js";
import { glance, unpacked } from "./stream.js";

export interface Loaded {
  genome: Genome;
  /** How each file was read. */
  account: string[];
  warnings: string[];
  /** The SHA-256 of each file, for a shard. */
  digests: string[];
}

/** Names, within a moment, a file in no known format, and the common clash of "chr1" with "1". */
async function checkBeginnings(files: readonly string[]): Promise<void> {
  const firsts = new Map<string, string>();
  for (const file of files) {
    const { firstChromosome } = await concerning(file, () => glance(file));
    if (firstChromosome !== undefined) firsts.set(firstChromosome, file);
  }
  for (const [bare, file] of firsts) {
    const prefixed = firsts.get(`chr${bare}`);
    if (prefixed) throw unmatched(prefixed, [`chr${bare}`], file, [bare]);
  }
}

/** Deals the chromosomes, the largest first, each to the shard that has the fewest sites. The first takes any others. */
function ownership(sizes: ReadonlyMap<string, number>, { index, count }: Share): (chromosome: string) => boolean {
  const loads = new Array<number>(count).fill(0);
  const owners = new Map<string, number>();
  for (const [name, size] of [...sizes].sort(([a, m], [b, n]) => n - m || compareChromosomes(a, b))) {
    const lightest = loads.indexOf(Math.min(...loads));
    owners.set(name, lightest);
    loads[lightest] += size;
  }
  return (chromosome) => (owners.get(chromosome) ?? 0) === index - 1;
}

/** `onProgress` gets the share of the bytes that have been read. */
export async function load(
  { files, groups }: Samples,
  share: Share | undefined,
  onProgress: (share: number) => void,
): Promise<Loaded> {
  await checkBeginnings(files);
  const total = files.reduce((sum, file) => sum + statSync(file).size, 0);
  const digests: string[] = [];
  let done = 0;
  const read = (file: string, keeps?: TileFilter): Promise<Sample> =>
    concerning(file, async () => {
      const parser = new CoverageParser(keeps);
      const hash = share && createHash("sha256");
      const onBytes = (bytes: Uint8Array): void => {
        hash?.update(bytes);
        done += bytes.length;
        onProgress(done / Math.max(total, done));
      };
      for await (const piece of unpacked(file, onBytes)) parser.push(piece);
      if (hash) digests.push(hash.digest("hex"));
      return parser.finish(file);
    });

  const first = await read(files[0]);
  const owns = ownership(first.track.sizes, share ?? { index: 1, count: 1 });
  const pilot = choosePilot(first.track.tiles(), files.length);
  const pilotKeys = new Set(pilot.map(({ chromosome, index }) => keyOf(chromosome, index)));
  const keeps: TileFilter = (chromosome, index) => owns(chromosome) || pilotKeys.has(keyOf(chromosome, index));
  first.track.retain(keeps);
  const samples = [first];
  for (const file of files.slice(1)) {
    samples.push(await read(file, keeps));
    requireCommonChromosome(first, samples[samples.length - 1]);
  }

  const tiles = tilesOf(samples).filter(({ chromosome }) => owns(chromosome));
  const account = samples.map(({ name, format, track: { sizes } }, k) => {
    const sites = [...sizes.values()].reduce((sum, size) => sum + size);
    return `${name}: ${groups[k]}; ${format}; ${count(sites, "site")} on ${count(sizes.size, "chromosome")}`;
  });
  return { genome: { tiles, pilot, read: tileReader(samples) }, account, warnings: doubtsOf(samples), digests };
}
