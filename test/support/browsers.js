// Chromium, Firefox and WebKit behind one interface. A browser has one page, and these methods:
//   goto(url)
//   evaluate(work, ...values)  calls a function, or its text, in the page, and awaits it; only JSON goes in and out
//   upload(selector, paths)    chooses files in a file input
//   screenshot()               the bytes of a PNG
//   close()
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { driveChromium, hasChromium } from "./chromium.js";
import { findProgram } from "./programs.js";
import { launchWebKit } from "./webkit.js";

/** The milliseconds that any one step may take, on a busy machine. */
const PATIENCE = 120_000;

/** Launches a browser with a home of its own, behind a proxy that hangs up on everything. */
async function isolated(launch, program) {
  const deadEnd = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(deadEnd, "listening");
  const home = mkdtempSync(join(tmpdir(), "sparsefit-browser-"));
  function tidy() {
    deadEnd.close();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  try {
    const browser = await launch({ program, proxy: `127.0.0.1:${deadEnd.address().port}`, home, patience: PATIENCE });
    return { ...browser, close: () => browser.close().finally(tidy) };
  } catch (error) {
    tidy();
    throw error;
  }
}

const firefox = process.env.FIREFOX ?? findProgram("firefox-esr", "firefox");
const webKit = findProgram("xvfb-run") && findProgram("WebKitWebDriver");

export const BROWSERS = {
  Chromium: { present: hasChromium, launch: (screen) => driveChromium({ patience: PATIENCE, ...screen }) },
  Firefox: {
    present: firefox !== undefined,
    // Puppeteer is slow to load, so the quick tests go without it.
    launch: async () => isolated((await import("./firefox.js")).launchFirefox, firefox),
  },
  WebKit: { present: webKit !== undefined, launch: () => isolated(launchWebKit, webKit) },
};
