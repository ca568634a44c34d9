import { fitsTask, scoresTask } from "../../run/model.js";
import { precisionModel, trialModel } from "./model.js";

export const tasks = [fitsTask(precisionModel), scoresTask(trialModel)];
