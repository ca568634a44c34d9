// The facade of assembly/models/precision/discover.
import { labelList } from "../../../core/matrix.js";
import type { Candidate } from "../../../discover/types.js";
import { precisionDiscoverWasm } from "../../../generated/modules/precision-discover.js";
import type { Job } from "../../../run/job.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import type { Finding } from "../types.js";
import type { Prepared } from "./prepare.js";

function warnOfExcluded(job: Job, { r }: Prepared, excluded: readonly number[]): void {
  const warn = (columns: readonly number[], fault: string): void => {
    if (columns.length > 0)
      job.warn(`Columns that ${fault} were not tested: ${labelList(r.colNames, columns)}. Leave them out.`);
  };
  const isConstant = (j: number): boolean => r.data[j * r.cols + j] === 0;
  warn(excluded.filter(isConstant), "are nearly all blank or do not vary");
  warn(
    excluded.filter((j) => !isConstant(j)),
    "are exact combinations of others",
  );
}

/** Tests every pair, and returns those whose p-values are within `level`. Yields two units for each variable. */
export function testPairs(
  data: Prepared,
  level: number,
  job: Job,
): Steps<{ candidates: Candidate<Finding>[]; tested: number }> {
  const { r, counts, size, variables } = data;
  const p = r.rows;
  const name = (j: number): string => r.colNames?.[j] ?? String(j);

  return withArenaSteps(precisionDiscoverWasm, function* (arena) {
    const { wasm } = arena;
    const values = variables ? arena.matrix(variables) : 0;
    const neighborhoods = wasm.newNeighborhoods(arena.matrix(r), counts ? arena.matrix(counts) : 0, size, values);
    // A total usually follows its parts, so the last columns are the first to be found redundant.
    // Earlier choices may rest on one that is, and are then made again.
    for (let units = 1, settled = false; !settled; units = 0) {
      settled = true;
      wasm.saturateNeighborhoods(neighborhoods);
      for (let i = p - 1; i >= 0; i--) {
        if (!wasm.selectNeighbors(neighborhoods, i)) settled = false;
        yield units;
      }
    }
    const flags = arena.readIndices(wasm.excludedVariables(neighborhoods));
    const excluded = Array.from(flags.keys()).filter((j) => flags[j]);
    warnOfExcluded(job, data, excluded);

    const tests = wasm.newEdgeTests(neighborhoods, values, level);
    const candidates: Candidate<Finding>[] = [];
    for (let node = 0; node < p; node++) {
      const table = arena.readMatrix(wasm.testEdges(tests, node)).data;
      for (let k = 0; k < table.length; k += 4) {
        const [other, estimate, standardError, pValue] = table.subarray(k, k + 4);
        const [i, j] = [Math.min(node, other), Math.max(node, other)];
        candidates.push({ i, j, from: name(i), to: name(j), estimate, standardError, pValue });
      }
      yield 1;
    }
    const used = p - excluded.length;
    return { candidates, tested: (used * Math.max(used - 1, 0)) / 2 };
  });
}
