import { precision } from "./precision.js";

export const kinds = { precision };
