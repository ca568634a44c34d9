// The facade of assembly/models/inspre/discover.
import { listed } from "../../../core/listed.js";
import type { Candidate } from "../../../discover/types.js";
import { inspreDiscoverWasm } from "../../../generated/modules/inspre-discover.js";
import type { Job } from "../../../run/job.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { namesOf } from "../filter.js";
import type { Finding } from "../types.js";
import type { Prepared } from "./prepare.js";

export interface Tests {
  candidates: Candidate<Finding>[];
  tested: number;
  /** 1 for each gene that was knocked down, and 0 for the rest. */
  instruments: Int32Array;
}

/** Tests every edge, and returns those whose p-values are within `level`. Yields two units for each gene. */
export function testPairs(screen: Prepared, level: number, job: Job): Steps<Tests> {
  const names = namesOf(screen.effects);
  const d = names.length;

  return withArenaSteps(inspreDiscoverWasm, function* (arena) {
    const { wasm } = arena;
    const selection = wasm.newSelection(screen.load(arena));
    const instruments = arena.readIndices(wasm.instrumentsOf(selection));
    const unmoved = names.filter((_, k) => !instruments[k]);
    if (unmoved.length > 0) {
      job.warn(
        `These targets were not clearly knocked down, so no edge from them was tested, and a path through one ` +
          `looks direct: ${listed(unmoved)}. ` +
          "Use guideEffects to find guides that work, and keep those with the option guides.",
      );
    }

    const distortion = wasm.newDistortion(selection);
    for (let j = 0; j < d; j++) {
      wasm.surveyGene(distortion, j);
      yield 1;
    }
    const tests = wasm.newDirectTests(selection, distortion, level);
    const candidates: Candidate<Finding>[] = [];
    for (let j = 0; j < d; j++) {
      const table = arena.readMatrix(wasm.testParents(tests, j)).data;
      for (let k = 0; k < table.length; k += 4) {
        const [i, estimate, standardError, pValue] = table.subarray(k, k + 4);
        candidates.push({ i, j, from: names[i], to: names[j], estimate, standardError, pValue });
      }
      yield 1;
    }
    return { candidates, tested: (d - unmoved.length) * (d - 1), instruments };
  });
}
