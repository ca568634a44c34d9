// What src/models/cluster/discover and embedding.ts call.
import { Matrix } from "../../../memory/matrix";
import { Indices, Vector } from "../../../memory/vector";
import { Mixture } from "./mixture";
import { Subspace } from "./subspace";
import { Valleys } from "./valley";

export { describeColumns, rankColumns } from "./columns";
export { clusterMeans, testColumns, varianceShares } from "./features";
export { correlateLike, lloyd, seedCenters, withinSquares } from "./means";
export { projectRows, sphereDirections } from "./subspace";

export function newSubspace(x: Matrix, start: Matrix): Subspace {
  return new Subspace(x, start);
}

export function improveSubspace(subspace: Subspace): void {
  subspace.improve();
}

export function principalDirections(subspace: Subspace, least: i32, most: i32): Matrix {
  return subspace.directions(least, most);
}

export function sharpenDirections(subspace: Subspace, directions: Matrix): void {
  subspace.sharpen(directions);
}

export function newValleys(points: Matrix, spacings: Vector): Valleys {
  return new Valleys(points, spacings);
}

export function testValley(valleys: Valleys, first: Indices, second: Indices, i: i32, j: i32): Vector {
  return valleys.test(first, second, i, j);
}

export function newMixture(points: Matrix, labels: Indices, count: i32): Mixture {
  return new Mixture(points, labels, count);
}

export function improveMixture(mixture: Mixture): f64 {
  return mixture.improve();
}
