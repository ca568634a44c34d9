import { cluster } from "./cluster.js";
import { inspre } from "./inspre.js";
import { jade } from "./jade.js";
import { pie } from "./pie.js";
import { pliable } from "./pliable.js";
import { precision } from "./precision.js";
import { shrink } from "./shrink.js";
import { trend } from "./trend.js";

export const kinds = { precision, shrink, trend, jade, cluster, pie, pliable, inspre };
