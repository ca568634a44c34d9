import { tasksOf } from "../../run/model.js";
import { pieModel } from "./model.js";

export const tasks = tasksOf(pieModel);
