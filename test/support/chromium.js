// Chromium for the browser tests: the one that CHROMIUM names, or one on the PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { describeIf } from "./optional.js";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? ["chromium", "chromium-browser"].flatMap(onPath).find(existsSync);

export const hasChromium = executablePath !== undefined;

/** `describe`, skipped aloud where there is no Chromium. */
export const describeInChromium = (name, body) => describeIf(hasChromium, "Chromium", name, body);

export const launchChromium = () => chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
