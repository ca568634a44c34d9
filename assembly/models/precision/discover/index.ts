// What src/models/precision/discover calls.
import { Matrix } from "../../../memory/matrix";
import { Indices } from "../../../memory/vector";
import { EdgeTests } from "./edges";
import { Influence, sharedInflation } from "./influence";
import { Neighborhoods } from "./neighborhoods";
import { Correlations } from "./regression";

/** `variables` holds the standardised data, a row for each variable, unless only their correlations are known. */
export function newNeighborhoods(r: Matrix, counts: Matrix | null, size: f64, variables: Matrix | null): Neighborhoods {
  return new Neighborhoods(new Correlations(r, counts, size, variables && !counts ? sharedInflation(variables, r) : 1));
}

export function saturateNeighborhoods(neighborhoods: Neighborhoods): void {
  neighborhoods.saturate();
}

export function selectNeighbors(neighborhoods: Neighborhoods, i: i32): bool {
  return neighborhoods.select(i);
}

export function excludedVariables(neighborhoods: Neighborhoods): Indices {
  return neighborhoods.excluded;
}

export function newEdgeTests(neighborhoods: Neighborhoods, variables: Matrix | null, level: f64): EdgeTests {
  return new EdgeTests(neighborhoods, variables ? new Influence(variables) : null, level);
}

export function testEdges(tests: EdgeTests, i: i32): Matrix {
  return tests.testNode(i);
}
