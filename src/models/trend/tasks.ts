import { fitsTask, scoresTask } from "../../run/model.js";
import { trendModel, trialModel } from "./model.js";

export const tasks = [fitsTask(trendModel), scoresTask(trialModel)];
