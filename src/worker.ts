// `sparsefit/worker`: a worker that serves every model's tasks.
import { tasks } from "./generated/catalog/tasks.js";
import { serve } from "./run/serve.js";

serve(Object.values(tasks).flat());
