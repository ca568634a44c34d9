// WebKitGTK on a virtual display, through plain WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { freePorts } from "./ports.js";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

/** Runs in the page. The driver can report a page as loaded before its scripts have run. */
function whenLoaded() {
  return document.readyState === "complete" || new Promise((resolve) => addEventListener("load", () => resolve(true)));
}

/** A browser as browsers.js describes it. */
export async function launchWebKit({ program, proxy, home, patience }) {
  const [port] = await freePorts(1);
  const driver = spawn("xvfb-run", ["--auto-servernum", program, "--host=127.0.0.1", `--port=${port}`], {
    // Its own process group, so that the display, the driver and the browser end together.
    detached: true,
    stdio: "ignore",
    env: { ...process.env, HOME: home, TMPDIR: home, NO_AT_BRIDGE: "1" },
  });
  const exited = once(driver, "exit");
  async function end() {
    if (driver.exitCode === null) process.kill(-driver.pid);
    await exited;
  }

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(patience),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}. ${value.message}`);
    return value;
  }

  try {
    while (driver.exitCode === null && !(await send("GET", "/status").catch(() => false))) await sleep(100);
    const alwaysMatch = {
      proxy: { proxyType: "manual", httpProxy: proxy, sslProxy: proxy, noProxy: ["127.0.0.1"] },
      timeouts: { script: patience, pageLoad: patience },
    };
    const session = `/session/${(await send("POST", "/session", { capabilities: { alwaysMatch } })).sessionId}`;
    const post = (path, body) => send("POST", session + path, body);
    const evaluate = (work, ...args) => post("/execute/sync", { script: `return (${work})(...arguments)`, args });
    return {
      goto: (url) => post("/url", { url }).then(() => evaluate(whenLoaded)),
      evaluate,
      async upload(selector, paths) {
        const element = await post("/element", { using: "css selector", value: selector });
        await post(`/element/${element[ELEMENT]}/value`, { text: paths.join("\n") });
      },
      screenshot: async () => Buffer.from(await send("GET", `${session}/screenshot`), "base64"),
      close: () => send("DELETE", session).finally(end),
    };
  } catch (error) {
    await end();
    throw error;
  }
}
