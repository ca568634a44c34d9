import { tasksOf } from "../../run/model.js";
import { jadeModel } from "./model.js";
import { windowTask } from "./window-task.js";

export const tasks = [...tasksOf(jadeModel), windowTask];
