import { playground } from "../generated/catalog/playground.js";

export type ModelName = keyof typeof playground;
export const MODELS = playground;
