import type { Verb } from "../cli/model.js";
import { playground } from "../generated/catalog/playground.js";

export type ModelName = keyof typeof playground;
export const MODELS = playground;

/** Cells are summed once for all fits. Only `tune` and `discover` need more of them than their effects. */
export function sumsCells(model: ModelName, verb: Verb): boolean {
  return MODELS[model].takes === "cells" && (verb === "fit" || verb === "path");
}
