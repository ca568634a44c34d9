#!/usr/bin/env node
// The `sparsefit` command.
import { runProgram } from "./program.js";
import { needsRelaunch, relaunch } from "./relaunch.js";
import { BAD_INPUT, crash, tell } from "./report.js";

process.on("uncaughtException", crash);
// With nowhere to report to, the exit code is all that is left, and must stay true.
process.stderr.on("error", () => {});
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  tell(`standard output: ${error.message}`);
  process.exitCode = BAD_INPUT;
});

await (needsRelaunch() ? relaunch() : runProgram()).catch(crash);
