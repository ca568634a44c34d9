import { fitsTask, scoresTask } from "../../run/model.js";
import { huntTask } from "./bisect.js";
import { clusterModel, groupingModel } from "./model.js";

export const tasks = [fitsTask(clusterModel), scoresTask(groupingModel), huntTask];
