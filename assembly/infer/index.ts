// What src/discover calls.
export { qValues } from "./q-values";
export { chiSquareTail, fisherTail, normalQuantile, normalTails, studentCritical, studentTails } from "./tails";
