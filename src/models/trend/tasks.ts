import { tasksOf } from "../../run/model.js";
import { trendModel } from "./model.js";

export const tasks = tasksOf(trendModel);
