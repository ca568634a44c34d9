import { tasksOf } from "../../run/model.js";
import { huntTask } from "./bisect.js";
import { clusterModel } from "./model.js";

export const tasks = [...tasksOf(clusterModel), huntTask];
