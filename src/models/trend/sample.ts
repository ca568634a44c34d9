import type { TrendExports } from "../../generated/exports.js";
import type { Arena } from "../../wasm/arena.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";

/** Loads the rows into either of trend's modules, which gather them by site. */
export function loadSample(
  arena: Arena<Pick<TrendExports, "trendSample" | "trendObserve">>,
  { y, weights, sites, siteOf }: Problem,
): Pointer<"Sample"> {
  const sample = arena.wasm.trendSample(arena.vector(sites), arena.indices(siteOf), y.cols);
  arena.scoped(() => arena.wasm.trendObserve(sample, arena.matrix(y), arena.matrix({ ...y, data: weights })));
  return sample;
}
