import { tasksOf } from "../../run/model.js";
import { shrinkModel } from "./model.js";

export const tasks = tasksOf(shrinkModel);
