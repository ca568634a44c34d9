// Samples' tracks, joined by chromosome and position.
import { InputError } from "../../core/errors.js";
import {
  compareChromosomes,
  compareTiles,
  keyOf,
  type Sites,
  TILE,
  type Tile,
} from "../../models/jade/discover/genome.js";
import type { Sample } from "./parser.js";

const NAMED = 3;
/** A sample is said to lack chromosomes if they hold this share of another's sites: more than X and Y together. */
const LACKING = 0.1;

function named(chromosomes: Iterable<string>): string {
  const names = [...chromosomes].sort(compareChromosomes);
  return names.slice(0, NAMED).join(", ") + (names.length > NAMED ? ", …" : "");
}

export function unmatched(a: string, onA: Iterable<string>, b: string, onB: Iterable<string>): InputError {
  return new InputError(
    `${a} and ${b} have no chromosome in common: one has ${named(onA)} and the other ${named(onB)}. ` +
      "Name the chromosomes alike in every file.",
  );
}

export function requireCommonChromosome(first: Sample, other: Sample): void {
  const [own, others] = [first.track.sizes, other.track.sizes];
  if (![...own.keys()].some((name) => others.has(name)))
    throw unmatched(first.name, own.keys(), other.name, others.keys());
}

function lackedChromosomes(samples: readonly Sample[]): string[] {
  const largest = new Map<string, number>();
  for (const { track } of samples) {
    for (const [name, size] of track.sizes) largest.set(name, Math.max(size, largest.get(name) ?? 0));
  }
  const sitesOn = (names: readonly string[]): number => names.reduce((sum, name) => sum + (largest.get(name) ?? 0), 0);
  const all = [...largest.keys()];
  return samples.flatMap(({ name, track }) => {
    const lacked = all.filter((chromosome) => !track.sizes.has(chromosome));
    if (sitesOn(lacked) <= LACKING * sitesOn(all)) return [];
    return [
      `${name} has no reads on ${named(lacked)}. Check that it is whole, and names its chromosomes as the others do.`,
    ];
  });
}

/** Warnings about files that can be read, but may not be what they seem. */
export function doubtsOf(samples: readonly Sample[]): string[] {
  const inconsistent = samples
    .filter((sample) => sample.inconsistent)
    .map(
      ({ name }) =>
        `The percentages in ${name} do not match its counts. ` +
        "Check that its last two columns are the methylated and the unmethylated reads.",
    );
  const otherContexts = samples
    .filter((sample) => sample.otherContexts)
    .map(
      ({ name }) =>
        `${name} holds cytosines outside CpGs, and does not mark them. Write it again for CpGs alone, as with --cpg.`,
    );
  const [stranded, plain] = [true, false].map((given) => samples.find((sample) => sample.stranded === given));
  const mixed =
    stranded &&
    plain &&
    `The strands of each CpG were merged in ${stranded.name}, but ${plain.name} gives no strands. ` +
      "Unless its own are merged already, give every sample in one format.";
  return [...inconsistent, ...otherContexts, ...lackedChromosomes(samples), ...(mixed ? [mixed] : [])];
}

/** The tiles at which any sample has reads, in order. */
export function tilesOf(samples: readonly Sample[]): Tile[] {
  const tiles = new Map<string, Tile>();
  for (const [k, { track }] of samples.entries()) {
    for (const tile of track.tiles()) {
      const key = keyOf(tile.chromosome, tile.index);
      if (!tiles.has(key)) tiles.set(key, k === 0 ? tile : { ...tile, size: 0 });
    }
  }
  return [...tiles.values()].sort(compareTiles);
}

/** Reads a tile: a row for each site at which any sample has reads. */
export function tileReader(samples: readonly Sample[]): (tile: Tile) => Sites & { reads: Sites["values"] } {
  const cols = samples.length;
  const rowAt = new Int32Array(TILE).fill(-1);
  const found = new Int32Array(TILE);
  return (tile) => {
    const pages = samples.map(({ track }) => track.unpack(tile));
    let rows = 0;
    for (const page of pages) {
      for (let at = 0; at < page.length; at += 3) {
        if (rowAt[page[at]] < 0) found[rows++] = page[at];
        rowAt[page[at]] = 0;
      }
    }
    const offsets = found.subarray(0, rows).sort();
    const positions = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      rowAt[offsets[row]] = row;
      positions[row] = tile.index * TILE + offsets[row];
    }
    const [counts, reads] = [new Float64Array(rows * cols), new Float64Array(rows * cols)];
    for (const [k, page] of pages.entries()) {
      for (let at = 0; at < page.length; at += 3) {
        const cell = rowAt[page[at]] * cols + k;
        counts[cell] += page[at + 1];
        reads[cell] += page[at + 2];
      }
    }
    for (let row = 0; row < rows; row++) rowAt[offsets[row]] = -1;
    return { positions, values: { rows, cols, data: counts }, reads: { rows, cols, data: reads } };
  };
}
