// The data frames `obs` and `var`, in each version of AnnData's on-disk format since 0.7.
import type { Group } from "h5wasm";
import { InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import { asNumbers, attribute, child, type Element, isGroup, malformed, readNumbers, readTexts } from "./element.js";
import type { Root } from "./hdf5.js";

type Axis = "obs" | "var";
type Texts = (string | null)[];

interface Frame {
  group: Group;
  /** The key of each column in the group, by its name. */
  keys: Map<string, string>;
  /** The name of the column that is the index. */
  index: string | undefined;
}

/** Where the first version keeps the categories of every column. */
const CATEGORIES = "__categories";

function openFrame(root: Root, axis: Axis): Frame {
  const group = child(root, root.group, axis);
  if (!isGroup(group))
    throw malformed(root, group, "is in the format of anndata 0.6 or earlier. Save it with a newer one");
  if (attribute(group, "encoding-version") === "0.3.0") {
    const names = readTexts(root, child(root, group, "columns")).map(String);
    const keys = new Map(names.map((name, k) => [name, `column_${k}`]));
    return { group, keys, index: names[Number(attribute(group, "df:index"))] };
  }
  const index = String([attribute(group, "_index") ?? "_index"].flat()[0]);
  const ordered = [attribute(group, "column-order")].flat().filter((name) => typeof name === "string");
  // HDF5 takes a name such as "a/b" for a path, and so makes a group "a" that is no column.
  const parents = new Set([CATEGORIES, ...[index, ...ordered].map((name) => name.split("/")[0])]);
  const names = [index, ...ordered, ...group.keys().filter((key) => !parents.has(key))];
  return { group, keys: new Map(names.map((name) => [name, name])), index };
}

/** Code −1 is a missing value. */
function decode(root: Root, codes: Element, categories: Element): Texts {
  const names = readValues(root, categories);
  return Array.from(readNumbers(asNumbers(root, codes)), (code, row) => {
    if (code === -1 || names[code] !== undefined) return names[code] ?? null;
    throw malformed(root, codes, `has the code ${code} at row ${row}, but there are ${names.length} categories`);
  });
}

/** A plain array, a categorical, or a nullable array whose mask marks what is missing. */
function readValues(root: Root, element: Element): Texts {
  if (!isGroup(element)) return readTexts(root, element);
  const part = (key: string): Element => child(root, element, key);
  if (element.keys().includes("codes")) return decode(root, part("codes"), part("categories"));
  const values = readTexts(root, part("values"));
  const mask = readNumbers(asNumbers(root, part("mask")));
  if (mask.length !== values.length) throw malformed(root, element, "has a mask and values of different lengths");
  return values.map((value, row) => (mask[row] ? null : value));
}

/** The names of the columns, without the index. */
export function columnsOf(root: Root, axis: Axis): string[] {
  const { keys, index } = openFrame(root, axis);
  return [...keys.keys()].filter((name) => name !== index);
}

/** A column, or the index by its name, which must have `length` values. */
export function readColumn(root: Root, axis: Axis, name: string, length: number): Texts {
  const { group, keys } = openFrame(root, axis);
  const key = keys.get(name);
  if (key === undefined) {
    throw new InputError(
      `${root.name} has no column "${name}" in ${axis}. Its columns are ${listed(columnsOf(root, axis))}.`,
    );
  }
  const column = child(root, group, key);
  const values =
    !isGroup(column) && "categories" in column.attrs
      ? decode(root, column, child(root, group, `${CATEGORIES}/${key}`))
      : readValues(root, column);
  if (values.length !== length)
    throw malformed(root, column, `has ${values.length} values, but the matrix needs ${length}`);
  return values;
}

export function readIndex(root: Root, axis: Axis, length: number): Texts {
  const { index } = openFrame(root, axis);
  return index === undefined ? new Array(length).fill(null) : readColumn(root, axis, index, length);
}
