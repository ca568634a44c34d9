import { fitsTask, tasksOf } from "../../run/model.js";
import { trendModel } from "../trend/model.js";
import { jadeModel } from "./model.js";
import { windowTask } from "./window-task.js";

/** `bootstrapVariance` fits each group's own trend. */
export const tasks = [...tasksOf(jadeModel), windowTask, fitsTask(trendModel)];
