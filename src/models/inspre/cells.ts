// From checked options to the cells that will be read, and what each was targeted with.
import { InputError, suggest } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import type { Matrix } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import type { cellOptions } from "./options.js";
import type { CellCounts, CellSource } from "./types.js";

export type CellSettings = Checked<typeof cellOptions>;

export interface Cells {
  source: Omit<CellSource, "labels">;
  /** The genes that were both targeted and measured, and their columns, ascending. */
  genes: string[];
  columns: number[];
  labels: readonly (string | null | undefined)[];
  /** Each cell's target among `genes`. It is `genes.length` for a control, and −1 for a cell that is skipped. */
  targets: Int32Array;
  counts: CellCounts;
  warnings: string[];
}

/** The entries in a block of cells that are already in memory. */
const BLOCK_ENTRIES = 2 ** 16;

function sourceOfMatrix({ rows, cols, data, colNames }: Matrix): Cells["source"] {
  if (!colNames) throw new InputError("x needs the genes' names: give it as records, or as a Matrix with colNames.");
  return {
    rows,
    colNames,
    *blocks(columns = []) {
      const width = columns.length;
      const step = Math.ceil(BLOCK_ENTRIES / width);
      for (let top = 0; top < rows; top += step) {
        const height = Math.min(step, rows - top);
        const block = new Float64Array(height * width);
        for (let i = 0; i < height; i++) {
          for (let j = 0; j < width; j++) block[i * width + j] = data[(top + i) * cols + columns[j]];
        }
        yield { rows: height, cols: width, data: block };
      }
    },
  };
}

function labelledSource(options: CellSettings): Pick<Cells, "source" | "labels"> {
  atMostOne(options, "x", "source");
  atMostOne(options, "targets", "targetColumn");
  const { x, targets, targetColumn } = options;
  const source = x ? sourceOfMatrix(x) : options.source;
  if (!source) throw new InputError("Give the cells as x, or as source.");
  const labels = targetColumn === undefined ? targets : options.source?.labels(targetColumn);
  if (!labels)
    throw new InputError(x ? "x needs targets, with one label for each cell." : "source needs targetColumn.");
  requireCount("targets", labels.length, source.rows, "cells");
  return { source, labels };
}

function chosenCells(cells: CellSettings["cells"], rows: number): (row: number) => boolean {
  if (!cells) return () => true;
  if (cells.every((each) => typeof each === "boolean")) {
    requireCount("cells", cells.length, rows, "cells");
    return (row) => cells[row];
  }
  const bad = cells.findIndex((each) => typeof each === "boolean" || each >= rows);
  if (bad >= 0) throw new InputError(`cells[${bad}] must be a row number below ${rows}, but is ${cells[bad]}.`);
  const chosen = new Set(cells);
  return (row) => chosen.has(row);
}

/** The columns of the genes to use, among those that were targeted. */
function chooseColumns(colNames: readonly string[], targeted: Set<string>, genes: string[] | undefined): number[] {
  const measured = new Set(colNames);
  for (const gene of genes ?? []) {
    if (!measured.has(gene))
      throw new InputError(`genes has "${gene}", which was not measured. ${suggest(gene, colNames)}`);
  }
  const wanted = genes ? new Set(genes) : measured;
  const columns = [...colNames.keys()].filter((j) => targeted.has(colNames[j]) && wanted.has(colNames[j]));
  if (columns.length === 0) {
    throw new InputError(
      `No gene was both targeted and measured. The targets are ${listed([...targeted])}, and the genes are ` +
        `${listed([...wanted])}. If the targets are guides, give guides; if a file names its genes in another ` +
        "column of var, open it with geneColumn.",
    );
  }
  const seen = new Set<string>();
  for (const j of columns) {
    if (seen.has(colNames[j])) throw new InputError(`The gene "${colNames[j]}" names more than one column.`);
    seen.add(colNames[j]);
  }
  return columns;
}

export function makeCells(options: CellSettings): Cells {
  const { guides, control = "control" } = options;
  const { source, labels } = labelledSource(options);
  const isChosen = chosenCells(options.cells, source.rows);
  // null is a cell without a label, and undefined one that the caller left out.
  const aims = labels.map((label, row) => {
    if (!isChosen(row)) return undefined;
    return label && guides && label !== control ? guides.get(label) : label || null;
  });
  const targeted = new Set(aims.filter((aim) => typeof aim === "string"));
  if (!targeted.delete(control)) {
    const found = new Set(labels.filter((label, row): label is string => Boolean(label) && isChosen(row)));
    throw new InputError(
      `There are no control cells: none has the label "${control}". The labels are ${listed([...found])}.`,
    );
  }

  const columns = chooseColumns(source.colNames, targeted, options.genes);
  const genes = columns.map((j) => source.colNames[j]);
  const position = new Map<unknown, number>([...genes, control].map((gene, k) => [gene, k]));
  const targets = Int32Array.from(aims, (aim) => position.get(aim) ?? -1);
  const counts = { controls: 0, targeted: 0, unlabelled: 0, excluded: 0 };
  for (const [row, target] of targets.entries()) {
    if (target < 0) counts[aims[row] === null ? "unlabelled" : "excluded"]++;
    else counts[target < genes.length ? "targeted" : "controls"]++;
  }

  const absent = (options.genes ?? [...targeted]).filter((gene) => !position.has(gene));
  const warnings: string[] = [];
  if (counts.unlabelled > 0) warnings.push(`Skipped ${counts.unlabelled} unlabelled of the ${source.rows} cells.`);
  if (absent.length > 0)
    warnings.push(`Left out, as not ${options.genes ? "targeted" : "measured"}: ${listed(absent)}.`);
  return { source, genes, columns, labels, targets, counts, warnings };
}
