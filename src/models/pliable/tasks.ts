import { tasksOf } from "../../run/model.js";
import { pliableModel } from "./model.js";

export const tasks = tasksOf(pliableModel);
