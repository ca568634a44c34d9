// Finding and reading the groups and arrays that AnnData calls elements.
import type { Dataset, Group } from "h5wasm";
import { InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import type { Root } from "./hdf5.js";

export type Element = Group | Dataset;
export type Numbers = ArrayLike<number>;

/** HDF5's classes of integer, float and enumeration; a boolean is an enumeration. */
const NUMERIC = [0, 1, 8];

export function isGroup(element: Element): element is Group {
  return element.type === "Group";
}

export function malformed(root: Root, element: Element, fault: string): InputError {
  return new InputError(`${element.path} in ${root.name} ${fault}.`);
}

export function attribute(element: Element, name: string): unknown {
  return element.attrs[name]?.json_value;
}

/** The element at `path` under `parent`, which must be there. */
export function child(root: Root, parent: Element, path: string): Element {
  let element = parent;
  for (const key of path.split("/")) {
    const keys = isGroup(element) ? element.keys() : [];
    const next = isGroup(element) && keys.includes(key) ? element.get(key) : null;
    if (next && "attrs" in next && ("keys" in next || "slice" in next)) element = next;
    else
      throw new InputError(
        `${element.path === "/" ? "" : `${element.path} in `}${root.name} has no ${key}. It holds ${listed(keys)}.`,
      );
  }
  return element;
}

/** An element that must be an array with so many dimensions, ready to be read. */
export function asArray(root: Root, element: Element, dimensions = 1): Dataset & { shape: number[] } {
  if (isGroup(element) || element.shape?.length !== dimensions) {
    throw malformed(root, element, `must be a ${dimensions}-dimensional array`);
  }
  root.requireFilters(element);
  return element as Dataset & { shape: number[] };
}

/** `asArray`, for an array of numbers. */
export function asNumbers(root: Root, element: Element, dimensions = 1): Dataset & { shape: number[] } {
  const array = asArray(root, element, dimensions);
  if (!NUMERIC.includes(array.metadata.type)) throw malformed(root, element, "must hold numbers");
  return array;
}

/** 64-bit integers as doubles, by halves: a BigInt for each would be many times slower. */
function widen(values: BigInt64Array | BigUint64Array): Float64Array {
  const low = new Uint32Array(values.buffer);
  const high = values instanceof BigInt64Array ? new Int32Array(values.buffer) : low;
  const doubles = new Float64Array(values.buffer);
  for (let k = 0; k < doubles.length; k++) doubles[k] = high[2 * k + 1] * 2 ** 32 + low[2 * k];
  return doubles;
}

/** The numbers within a [from, to) for each dimension, or all of them. */
export function readNumbers(array: Dataset, ...ranges: [number, number][]): Numbers {
  if (array.shape?.includes(0) || ranges.some(([from, to]) => from === to)) return [];
  const values = array.slice(ranges);
  return values instanceof BigInt64Array || values instanceof BigUint64Array ? widen(values) : (values as Numbers);
}

/** Strings of varying length. After a failed read h5wasm's own reader frees the pointers that it never got. */
function readStrings({ module }: Root, { file_id: file, path }: Dataset, count: number): string[] {
  const address = module._malloc(4 * count);
  if (address === 0) throw new RangeError(`${path} is too large`);
  try {
    module.get_dataset_data(file, path, null, null, null, BigInt(address));
    const strings = Array.from(new Uint32Array(module.HEAPU8.buffer, address, count), (at) => module.UTF8ToString(at));
    module.reclaim_vlen_memory(file, path, "", BigInt(address));
    return strings;
  } finally {
    module._free(address);
  }
}

/** A plain array of strings, numbers or booleans, as text. NaN is null. */
export function readTexts(root: Root, element: Element): (string | null)[] {
  const array = asArray(root, element);
  if (array.shape[0] === 0) return [];
  if (array.metadata.vlen) return readStrings(root, array, array.shape[0]);
  return (array.json_value as unknown[]).map((value) => (Number.isNaN(value) ? null : String(value)));
}
