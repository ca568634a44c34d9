// The user's file: what it holds, and the data that a problem takes from it.
import { type H5ad, openH5ad } from "../../h5ad/index.js";
import { InputError } from "../../index.js";
import { readTable } from "../../io/index.js";
import type { Format, Input, Outline, Source, TextColumn } from "../protocol.js";
import { unpackHdf5 } from "./hdf5.js";

/** A table is held in memory. An h5ad file stays on disk. */
export type Opened = ArrayBuffer | File;
export type Data = Record<string, unknown>;

const MAX_LEVELS = 300;

export async function open({ file, hdf5 }: Source): Promise<Opened> {
  if (hdf5 === undefined) return file.arrayBuffer();
  await unpackHdf5(hdf5);
  return file;
}

function textColumn(name: string, values: readonly (string | null)[], numbers: ReadonlySet<string>): TextColumn {
  const counts = new Map<string, number>();
  for (const value of values) if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
  const levels = [...counts].sort(([, a], [, b]) => b - a).map(([level]) => level);
  const namesColumns = levels.filter((level) => numbers.has(level)).length / (levels.length || 1);
  return { name, levels: levels.slice(0, MAX_LEVELS), namesColumns };
}

/** An annotation that cannot be read as labels is one fewer to choose from, and no reason to refuse the file. */
function annotations(cells: H5ad): TextColumn[] {
  const genes = new Set(cells.colNames);
  return cells.obsColumns.flatMap((name) => {
    try {
      return [textColumn(name, cells.labels(name), genes)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

export async function outlineOf(opened: Opened, format: Format): Promise<Outline> {
  if (opened instanceof File) {
    const cells = await openH5ad(opened, format);
    const { rows, colNames, varColumns, layers } = cells;
    return { rows, numbers: [...colNames], texts: annotations(cells), ascending: false, parts: { varColumns, layers } };
  }
  const { rows, cols, data, colNames, text = {} } = readTable(opened, { ...format, text: true });
  if (cols === 0) throw new InputError("The file has no column of numbers.");
  const numbers = new Set(colNames ?? Array.from({ length: cols + Object.keys(text).length }, (_, j) => `V${j + 1}`));
  for (const name of Object.keys(text)) numbers.delete(name);
  return {
    rows,
    numbers: [...numbers],
    texts: Object.entries(text).map(([name, values]) => textColumn(name, values, numbers)),
    ascending: Array.from({ length: rows - 1 }).every((_, i) => data[i * cols] <= data[(i + 1) * cols]),
  };
}

function valueOfInput(opened: Opened, input: Input): unknown {
  if (input.kind === "value") return input.value;
  if (input.kind === "h5ad") return openH5ad(opened as File, input.options);
  const table = readTable(opened as ArrayBuffer, input.options);
  return input.kind === "table" ? table : table.text?.[input.column];
}

export async function dataOf(opened: Opened, inputs: Record<string, Input>): Promise<Data> {
  const data: Data = {};
  for (const [option, input] of Object.entries(inputs)) data[option] = await valueOfInput(opened, input);
  return data;
}
