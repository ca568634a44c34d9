// The facade of assembly/models/jade/discover: a genome, or a shard of one, → its candidates and its null.
import { InputError } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import { type Arena, jadeDiscoverWasm } from "../../../generated/modules/jade-discover.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { Design } from "./design.js";
import { type Genome, joinSites, type Sites } from "./genome.js";
import { offerProfile, type ScoredProfile } from "./profiles.js";
import { type Census, type Cutting, cutWindows, emptyCensus, FEWEST_SITES, type Window } from "./windows.js";

export interface Nominee {
  chromosome: string;
  start: number;
  end: number;
  sites: number;
  score: number;
  /** Each group's mean, and its standard error. */
  means: number[];
  errors: number[];
}

/** Plain data. The surveys of a genome's shards add up to exactly the survey of the whole. */
export interface Survey {
  nominees: Nominee[];
  /** The histogram of the null's scores. */
  histogram: Int32Array;
  /** The intervals of each length that were searched. */
  intervals: Int32Array;
  census: Census;
  /** Those of the highest scores. */
  profiles: ScoredProfile[];
  /** Whether the variance that a sample's neighbouring sites share could be estimated. */
  hasShared: boolean;
}

function load(arena: Arena, { values, reads }: Sites): [Pointer<"Matrix">, Pointer<"Matrix"> | 0] {
  return [arena.matrix(values), reads ? arena.matrix(reads) : 0];
}

/** 0, and then the running totals. */
function startsOf(sizes: readonly number[]): number[] {
  const starts = [0];
  for (const [k, size] of sizes.entries()) starts.push(starts[k] + size);
  return starts;
}

function* gatherPilot(genome: Genome, cutting: Cutting): Steps<Window[]> {
  const census = emptyCensus();
  const pilot: Window[] = [];
  for (const windows of cutWindows(genome, genome.pilot, cutting, census)) {
    for (const window of windows) pilot.push(window);
    yield 0;
  }
  if (pilot.length > 0) return pilot;
  if (census.complete < FEWEST_SITES) {
    throw new InputError(
      `A region needs ${FEWEST_SITES} sites at which every group has data, but there are ${census.complete}.`,
    );
  }
  throw new InputError(`No ${FEWEST_SITES} sites follow each other within ${cutting.maxGap}. Raise the option maxGap.`);
}

function nomineeAt({ cols, data }: Matrix, row: number, { chromosome, positions }: Window): Nominee {
  const [first, end, score, ...estimates] = data.subarray(row * cols, (row + 1) * cols);
  const [means, errors] = [estimates.slice(0, estimates.length / 2), estimates.slice(estimates.length / 2)];
  return { chromosome, start: positions[first], end: positions[end - 1], sites: end - first, score, means, errors };
}

/** Yields a unit for each tile. */
export function survey(genome: Genome, { members, relabellings, halvings }: Design, maxGap: number): Steps<Survey> {
  const cutting = { members, maxGap };
  return withArenaSteps(jadeDiscoverWasm, function* (arena) {
    const { wasm } = arena;
    const places = arena.indices(startsOf(members.map(({ length }) => length)));
    const afterTruth = (draws: readonly number[][][]): Pointer<"Labellings"> =>
      wasm.newLabellings(arena.indices([members, ...draws].flat(2)), places);
    const search = wasm.newSearch(afterTruth(relabellings), afterTruth(halvings));
    const pilot = yield* gatherPilot(genome, cutting);
    const hasShared = arena.scoped(() => {
      const starts = arena.indices(startsOf(pilot.map(({ positions }) => positions.length)));
      return Boolean(wasm.learnNoise(search, ...load(arena, joinSites(pilot.splice(0))), starts));
    });

    const nominees: Nominee[] = [];
    let profiles: ScoredProfile[] = [];
    const census = emptyCensus();
    for (const windows of cutWindows(genome, genome.tiles, cutting, census)) {
      for (const window of windows) {
        const table = arena.scoped(() => arena.readMatrix(wasm.searchWindow(search, ...load(arena, window))));
        for (let row = 0; row < table.rows; row++) {
          const nominee = nomineeAt(table, row, window);
          nominees.push(nominee);
          profiles = offerProfile(profiles, nominee, window);
        }
        yield 0;
      }
      yield 1;
    }
    const histogram = arena.readIndices(wasm.searchedNull(search));
    const intervals = arena.readIndices(wasm.searchedIntervals(search));
    return { nominees, histogram, intervals, census, profiles, hasShared };
  });
}
