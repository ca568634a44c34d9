// What src/models/inspre/discover calls.
import { Matrix } from "../../../memory/matrix";
import { Indices } from "../../../memory/vector";
import { Distortion } from "./distortion";
import { EdgeTests } from "./edges";
import { Screen } from "./screen";
import { Selection } from "./selection";

export { screenOfCells, screenOfEffects } from "./sources";

export function newSelection(screen: Screen): Selection {
  return new Selection(screen);
}

export function instrumentsOf(selection: Selection): Indices {
  return selection.instruments;
}

export function newDistortion(selection: Selection): Distortion {
  return new Distortion(selection);
}

export function surveyGene(distortion: Distortion, gene: i32): void {
  distortion.survey(gene);
}

/** The tests, once every gene has been surveyed. */
export function newDirectTests(selection: Selection, distortion: Distortion, level: f64): EdgeTests {
  selection.parents.distortion = distortion.estimate();
  return new EdgeTests(selection, level);
}

export function testParents(tests: EdgeTests, gene: i32): Matrix {
  return tests.test(gene);
}
