// What src/models/jade calls, beyond the solvers of models/trend, which take any number of groups.
import { Matrix } from "../../memory/matrix";
import { Sample } from "../trend/sample";

export function jadeWeighPairs(sample: Sample, weights: Matrix): void {
  sample.weighPairs(weights);
}
