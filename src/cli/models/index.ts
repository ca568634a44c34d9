import type { CommandModel } from "../model.js";
import { precision } from "./precision.js";
import { shrink } from "./shrink.js";

export const models: readonly CommandModel[] = [precision, shrink];
