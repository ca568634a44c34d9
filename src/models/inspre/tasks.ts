import { tasksOf } from "../../run/model.js";
import { inspreModel } from "./model.js";

export const tasks = tasksOf(inspreModel);
