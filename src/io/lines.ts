import { having, isNumber, isText, listOf, optional, type Test } from "./kind.js";

/** The test of a discovery's strongest interaction. */
export const isLines: Test = having({
  response: isText,
  along: isText,
  by: optional(isText),
  positions: listOf(isNumber),
  lines: listOf(having({ value: isNumber, predictions: listOf(isNumber) })),
});
