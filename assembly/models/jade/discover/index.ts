// What src/models/jade/discover calls.
import { expectedAbove, isNullUsable } from "../../../infer/pooled-null";
import { chiSquareTail } from "../../../infer/tails";
import { mark, release } from "../../../memory/arena";
import { Matrix } from "../../../memory/matrix";
import { Indices, newVector, Vector } from "../../../memory/vector";
import { Labellings } from "./anova";
import { bonusAt, LENGTHS } from "./lengths";
import { Noise } from "./noise";
import { Search } from "./search";
import { Window } from "./window";

export function newLabellings(members: Indices, starts: Indices): Labellings {
  return new Labellings(members, starts);
}

export function newSearch(labellings: Labellings, halvings: Labellings): Search {
  return new Search(new Noise(labellings), halvings);
}

/** Returns whether the variance that neighbouring sites share could be estimated. */
export function learnNoise(search: Search, values: Matrix, reads: Matrix | null, starts: Indices): bool {
  const start = mark();
  const hasShared = search.noise.learn(new Window(values, reads), starts);
  release(start);
  return hasShared;
}

export function searchWindow(search: Search, values: Matrix, reads: Matrix | null): Matrix {
  return search.search(new Window(values, reads));
}

export function searchedNull(search: Search): Indices {
  return search.histogram;
}

export function searchedIntervals(search: Search): Indices {
  return search.intervals;
}

/** For each score, the false candidates that are expected to reach it; null if the draws cannot tell. */
export function expectedByDraws(histogram: Indices, draws: f64, scores: Vector): Vector | null {
  return isNullUsable(histogram) ? expectedAbove(histogram, draws, scores) : null;
}

/** The same from the noise model. Each candidate is an interval, so the intervals that reach a score are a bound. */
export function expectedByModel(intervals: Indices, groups: f64, scores: Vector): Vector {
  const expected = newVector(scores.length);
  for (let scale = 0; scale < LENGTHS; scale++) {
    const bonus = bonusAt(scale);
    for (let k = 0; k < scores.length; k++)
      expected[k] += intervals[scale] * chiSquareTail(scores[k] - bonus, groups - 1);
  }
  return expected;
}
