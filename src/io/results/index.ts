import { precision } from "./precision.js";
import { shrink } from "./shrink.js";

export const kinds = { precision, shrink };
