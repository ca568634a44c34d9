// The worker's entry point: every task that the pool may send.

import { tasks as cluster } from "./models/cluster/tasks.js";
import { tasks as inspre } from "./models/inspre/tasks.js";
import { tasks as jade } from "./models/jade/tasks.js";
import { tasks as pie } from "./models/pie/tasks.js";
import { tasks as pliable } from "./models/pliable/tasks.js";
import { tasks as precision } from "./models/precision/tasks.js";
import { tasks as shrink } from "./models/shrink/tasks.js";
import { tasks as trend } from "./models/trend/tasks.js";
import { serve } from "./run/serve.js";

serve([precision, shrink, trend, jade, cluster, pie, pliable, inspre].flat());
