// The worker's entry point: every task that the pool may send.
import { tasks as precision } from "./models/precision/tasks.js";
import { serve } from "./run/serve.js";

serve([precision].flat());
