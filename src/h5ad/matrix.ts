// X or a layer, in whichever layout it has.
import type { Group } from "h5wasm";
import { InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import type { Stored } from "./blocks.js";
import { openCompressed } from "./compressed.js";
import { cscBlocks } from "./csc.js";
import { csrBlocks } from "./csr.js";
import { openDense } from "./dense.js";
import { attribute, child, type Element, isGroup, malformed, readTexts } from "./element.js";
import type { Root } from "./hdf5.js";

/** HDF5 takes a name such as "a/b" for a path, and so makes a group "a", which has no encoding and is no layer. */
function membersOf(root: Root, group: Group): string[] {
  return group.keys().flatMap((key) => {
    const member = child(root, group, key);
    const isPath =
      isGroup(member) && attribute(member, "encoding-type") === undefined && !member.keys().includes("indptr");
    return isPath ? membersOf(root, member).map((rest) => `${key}/${rest}`) : [key];
  });
}

/** The path of each layer, by its name. The second version of a mapping names its members by position. */
function layerPaths(root: Root): Map<string, string> {
  const group = root.group.keys().includes("layers") ? child(root, root.group, "layers") : undefined;
  if (!group || !isGroup(group)) return new Map();
  if (attribute(group, "encoding-version") !== "0.2.0")
    return new Map(membersOf(root, group).map((key) => [key, `layers/${key}`]));
  return new Map(readTexts(root, child(root, group, "keys")).map((key, k) => [String(key), `layers/item_${k}`]));
}

export function layersOf(root: Root): string[] {
  return [...layerPaths(root).keys()];
}

function findMatrix(root: Root, layer: string | undefined): Element {
  const keys = root.group.keys();
  const path = layer === undefined ? keys.find((key) => key === "X") : layerPaths(root).get(layer);
  if (path !== undefined) return child(root, root.group, path);
  const missing = layer === undefined ? `X. It holds ${listed(keys)}` : `layer "${layer}"`;
  throw new InputError(`${root.name} has no ${missing}. Its layers are ${listed(layersOf(root))}.`);
}

export type Layout = "dense" | "csr" | "csc";

function openLayout(root: Root, element: Element): Stored & { layout: Layout } {
  if (!isGroup(element)) return { ...openDense(root, element), layout: "dense" };
  const encoding = String(attribute(element, "encoding-type"));
  const byRow = encoding === "csr_matrix";
  if (!byRow && encoding !== "csc_matrix") {
    throw malformed(
      root,
      element,
      `must be an array, a csr_matrix or a csc_matrix, but its encoding-type is ${encoding}`,
    );
  }
  const matrix = openCompressed(root, element, byRow);
  return {
    ...matrix,
    layout: byRow ? "csr" : "csc",
    blocks: (columns) => (byRow ? csrBlocks : cscBlocks)(matrix, columns),
  };
}

/** `shape` is what the matrix had when the file was first opened. */
export function openMatrix(
  root: Root,
  layer: string | undefined,
  shape?: [number, number],
): Stored & { layout: Layout } {
  const element = findMatrix(root, layer);
  const stored = openLayout(root, element);
  if (shape && (stored.rows !== shape[0] || stored.cols !== shape[1]))
    throw malformed(root, element, "has changed since it was opened");
  return stored;
}
