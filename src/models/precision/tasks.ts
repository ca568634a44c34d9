import { tasksOf } from "../../run/model.js";
import { precisionModel } from "./model.js";

export const tasks = tasksOf(precisionModel);
