// Matrices of sites × samples, in any order, as a genome.
import { InputError } from "../../../core/errors.js";
import { label, type Matrix, selectRows } from "../../../core/matrix.js";
import { atMostOne, type Checked } from "../../../core/schema.js";
import { requireCount } from "../../../core/shapes.js";
import type { discoverOptions } from "../options.js";
import { requireCounts } from "../replicates.js";
import { choosePilot, compareTiles, type Genome, hasData, keyOf, TILE, type Tile } from "./genome.js";

type Options = Checked<typeof discoverOptions>;

/** `y` with `reads` holds counts, as it does for `permute`. */
function checkedValues(options: Options): Matrix {
  const { counts, reads, y } = options;
  atMostOne(options, "counts", "y");
  const values = counts ?? y;
  if (!values) throw new InputError("jade.discover needs the options counts and reads, or y.");
  if (counts && !reads) throw new InputError("Give the option reads too: counts are shares of them.");
  if (reads) requireCounts(counts ? "counts" : "y", values, reads);
  return values;
}

/** An empty sample would count as a replicate. */
function requireEverySample(values: Matrix, reads: Matrix | undefined): void {
  const { rows, cols, colNames } = values;
  for (let sample = 0; sample < cols; sample++) {
    let row = 0;
    while (row < rows && !hasData({ values, reads }, row * cols + sample)) row++;
    if (row === rows) throw new InputError(`Sample ${label(colNames, sample)} has no data. Leave it out.`);
  }
}

function chromosomeFinder({ chromosomes = [""] }: Options, { rows, rowNames }: Matrix): (row: number) => string {
  if (chromosomes.length !== 1) requireCount("chromosomes", chromosomes.length, rows, "sites");
  return (row) => {
    const chromosome = chromosomes[chromosomes.length > 1 ? row : 0];
    if (typeof chromosome === "string") return chromosome;
    throw new InputError(`chromosomes at row ${label(rowNames, row)} is missing.`);
  };
}

/** `samples` is their number. */
export function prepare(options: Options): { genome: Genome; samples: number } {
  const values = checkedValues(options);
  const { rows, cols } = values;
  const { reads, positions = Float64Array.from({ length: rows }, (_, row) => row + 1) } = options;
  requireCount("positions", positions.length, rows, "sites");
  requireEverySample(values, reads);
  const chromosomeOf = chromosomeFinder(options, values);

  const byKey = new Map<string, Tile>();
  const rowsOf = new Map<Tile, number[]>();
  let tile: Tile | undefined;
  for (let row = 0; row < rows; row++) {
    const [chromosome, index] = [chromosomeOf(row), Math.floor(positions[row] / TILE)];
    if (tile?.chromosome !== chromosome || tile.index !== index) {
      const key = keyOf(chromosome, index);
      tile = byKey.get(key) ?? { chromosome, index, size: 0 };
      if (!byKey.has(key)) rowsOf.set(tile, []);
      byKey.set(key, tile);
    }
    rowsOf.get(tile)?.push(row);
    if (hasData({ values, reads }, row * cols)) tile.size++;
  }
  for (const [{ chromosome }, own] of rowsOf) {
    own.sort((a, b) => positions[a] - positions[b]);
    const twin = own.find((row, k) => positions[row] === positions[own[k - 1]]);
    if (twin === undefined) continue;
    const remedy = options.chromosomes
      ? ` on ${chromosome}. Join the two rows`
      : ". Join the two rows, or give the option chromosomes";
    throw new InputError(`positions at row ${twin} repeats ${positions[twin]}${remedy}.`);
  }

  const tiles = [...byKey.values()].sort(compareTiles);
  const read: Genome["read"] = (each) => {
    const own = rowsOf.get(each) ?? [];
    return {
      positions: Float64Array.from(own, (row) => positions[row]),
      values: selectRows(values, own),
      reads: reads && selectRows(reads, own),
    };
  };
  return { genome: { tiles, pilot: choosePilot(tiles, cols), read }, samples: cols };
}
