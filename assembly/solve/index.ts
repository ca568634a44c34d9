// What src/run calls to drive any solver.
export {
  admmAdaptation,
  admmRelaxation,
  admmRho,
  admmScaledDual,
  admmSetRho,
  admmSplit,
  admmStopping,
} from "./admm";
export { advance, beginRun, solverGap, solverObjective } from "./solver";
