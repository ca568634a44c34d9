import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "../support/consumer.js";

export const example = (name) => join(root, "examples", name);

/** Starts the built command. A line is cut at spaces; further arguments are passed whole. */
export function start(cwd, line, ...more) {
  const child = spawn(process.execPath, [join(root, "dist/cli.js"), ...line.split(" ").filter(Boolean), ...more], {
    cwd,
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
  return { child, ended };
}

/** The command as it is run in one folder. */
export function commandIn(cwd) {
  const run = (...words) => start(cwd, ...words).ended;
  return {
    run,
    /** Expects success, and returns standard output. */
    async output(...words) {
      const { code, stdout, stderr } = await run(...words);
      expect(code, stderr).toBe(0);
      return stdout;
    },
    /** Expects exit code 2, and one line that has each of `parts`. */
    async refuses(line, ...parts) {
      const { code, stdout, stderr } = await run(line);
      expect(stderr).toMatch(/^sparsefit: .*\n$/);
      for (const part of parts) expect(stderr).toContain(part);
      expect([code, stdout]).toEqual([2, ""]);
    },
  };
}
