import { describe, expect, test } from "vitest";
import { cluster, toRows } from "../../src/index.ts";
import { blobs } from "../support/clusters.js";
import { expectClose } from "../support/expect.js";
import { fill, range, sum } from "../support/plain.js";

const square = (a, b) => sum(a, (v, j) => (v - b[j]) ** 2);
const ends = (edges) => toRows(edges).map(([i, j]) => [i, j]);

/** The union of the k nearest neighbours, by sorting every row's distances. */
function plainNeighbors(x, k) {
  const keys = x.flatMap((row, i) => {
    const squares = x.map((other) => square(row, other));
    const others = range(x.length).filter((j) => j !== i);
    const nearest = others.sort((a, b) => squares[a] - squares[b] || a - b).slice(0, k);
    return nearest.map((j) => Math.min(i, j) * x.length + Math.max(i, j));
  });
  return [...new Set(keys)].sort((a, b) => a - b).map((key) => [Math.floor(key / x.length), key % x.length]);
}

/** The squared lengths of the shortest edges that connect a graph (Kruskal). */
function plainBridges(x, edges) {
  let pieces = range(x.length);
  const join = ([i, j]) => {
    const [from, to] = [pieces[i], pieces[j]];
    if (from !== to) pieces = pieces.map((piece) => (piece === from ? to : piece));
    return from !== to;
  };
  edges.forEach(join);
  const pairs = x.flatMap((row, i) => range(i).map((j) => [i, j, square(row, x[j])]));
  return pairs.sort((a, b) => a[2] - b[2]).flatMap((pair) => (join(pair) ? [pair[2]] : []));
}

describe.each([1, 2, 3, 5, 12, 33])("in %i dimensions", (p) => {
  const { x } = blobs(p, 230, p, 9, 8);

  test.each([
    ["smooth data", x],
    ["ties and repeated rows", fill(230, p, (i, j) => Math.round(x[i % 150][j] / 2))],
    ["groups far from each other and from the origin", fill(230, p, (i, j) => x[i][j] + 1e9 * (i % 3))],
    ["one row repeated", fill(230, p, () => 0.1)],
  ])("the search is exact on %s", (_, data) => {
    expect(ends(cluster.neighbors({ x: data, k: 4, connect: false }))).toEqual(plainNeighbors(data, 4));
  });

  test("pieces are joined by the shortest edges that do so", () => {
    const own = plainNeighbors(x, 1);
    const known = new Set(own.map(String));
    const added = ends(cluster.neighbors({ x, k: 1 })).filter((edge) => !known.has(String(edge)));
    expect(added.length).toBeGreaterThan(7);
    expect(added.map(([i, j]) => square(x[i], x[j])).sort((a, b) => a - b)).toEqual(plainBridges(x, own));
  });
});

const { x } = blobs(1, 50, 4, 2, 1);
const weights = (input) => toRows(cluster.neighbors(input)).map((edge) => edge[2]);

test.each([undefined, 0, 9])("the weights are exp(−phi d²/p) for phi = %s", (phi) => {
  const expected = plainNeighbors(x, 5).map(([i, j]) => Math.exp((-(phi ?? 0.5) * square(x[i], x[j])) / 4));
  expectClose(weights({ x, phi }), expected, 1e-14);
});

test("in large units the default weights stop depending on them, and none vanishes", () => {
  const [large, vast] = [1e3, 1e40].map((unit) => x.map((row, i) => row.map((v) => unit * (v + 50 * (i % 2)))));
  expectClose(weights({ x: large }), weights({ x: vast }), 1e-12);
  expect(Math.min(...weights({ x: vast }))).toBeCloseTo(Math.exp(-4), 14);
  expect(Math.min(...weights({ x: vast, phi: 0.5 }))).toBeGreaterThan(0);
});

test("with too few rows for k, every pair is an edge", () => {
  expect([1, 2, 4].map((n) => cluster.neighbors({ x: x.slice(0, n) }).rows)).toEqual([0, 1, 6]);
});
