// Messages on standard error, and the exit codes.
import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import { inFlags } from "./flags.js";
import { printable } from "./format.js";
import { showStatus } from "./progress.js";

const UNEXPECTED = 1;
export const BAD_INPUT = 2;
export const NOT_CONVERGED = 3;

/** Always one line. */
export function tell(message: string): void {
  showStatus();
  process.stderr.write(`sparsefit: ${printable(message).trim()}\n`);
}

const LONGEST_CAUSE = 300;

/** Ends the process at an error that is not the input's, in one line: Node's own report would quote the source. */
export function crash(error: unknown): never {
  const cause = String(error).slice(0, LONGEST_CAUSE);
  tell(`unexpected error (${cause}). ${/alloc|memory/i.test(cause) ? "More memory may help." : "Please report it."}`);
  process.exit(UNEXPECTED);
}

/** The command that is running, whose flags stand for the options that a message names. */
let running: Command | undefined;

export function warn(message: string): void {
  tell(`warning: ${running ? inFlags(message, running) : message}`);
}

/** Runs a command's work. Bad input ends it with one line, in the terms of the command's flags. */
export async function reporting(command: Command, work: () => Promise<void>): Promise<void> {
  running = command;
  try {
    await work();
  } catch (error) {
    showStatus();
    if (!(error instanceof InputError)) throw error;
    tell(inFlags(error.message, command));
    process.exitCode = BAD_INPUT;
  }
}
