// Writing files whole or not at all.
import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, realpathSync, rmSync, type Stats, statSync } from "node:fs";
import { open, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../core/errors.js";
import { concerning, STDIN } from "./files.js";
import { SIGNALS } from "./relaunch.js";

/** Text, whole or in pieces that are made as they are written. */
export type Output = string | Iterable<string>;

function statOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

/** The file that a name leads to, through any links. */
function targetOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
}

/** Refuses, before any work, an output that cannot be written or that would replace an input or another output. */
export async function checkOutputs(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const read = inputs.filter((path) => statOf(path)?.isFile()).map((path) => realpathSync.native(path));
  const written = new Set<string>();
  for (const path of outputs) {
    if (path === "" || path === STDIN) throw new InputError(`An output needs the name of a file, and not "${path}".`);
    await concerning(path, () => {
      const stats = statOf(path);
      if (stats?.isDirectory() || /[/\\]$/.test(path)) throw new InputError("It is a folder, and a file is needed.");
      if (stats) accessSync(path, constants.W_OK);
      if (stats && !stats.isFile()) return;
      const target = targetOf(path);
      if (!statSync(dirname(target)).isDirectory()) throw new InputError("Its folder is a file.");
      accessSync(dirname(target), constants.W_OK);
      if (stats && read.includes(realpathSync.native(path)))
        throw new InputError("It is an input, and would be overwritten.");
      if (written.has(target)) throw new InputError("It is named for two outputs.");
      written.add(target);
    });
  }
}

/** Writes a draft beside `target`, with the permissions of the file that it is to replace. */
async function writeDraft(draft: string, target: string, content: Output): Promise<void> {
  const file = await open(draft, "wx");
  try {
    const mode = statOf(target)?.mode;
    if (mode !== undefined) await file.chmod(mode);
    await writeFile(file, content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Writes drafts, and renames them once all are whole. Signals are handled only here, to remove the drafts: at any
 * other time the system ends the process at once, even in the middle of a synchronous fit.
 */
export async function writeFiles(files: ReadonlyMap<string, Output>): Promise<void> {
  const drafts = new Map<string, string>();
  const discard = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    for (const draft of drafts.values()) rmSync(draft, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    for (const [path, content] of files) {
      await concerning(path, () => {
        // A device or a pipe cannot be replaced.
        if (statOf(path)?.isFile() === false) return writeFile(path, content);
        const target = targetOf(path);
        const draft = join(dirname(target), `.sparsefit-${randomUUID()}`);
        drafts.set(path, draft);
        return writeDraft(draft, target, content);
      });
    }
    for (const [path, draft] of drafts) await concerning(path, () => rename(draft, targetOf(path)));
  } finally {
    discard();
  }
}

/** Writes to standard output, at the pace of its reader. */
export async function print(output: Output): Promise<void> {
  for (const piece of typeof output === "string" ? [output] : output) {
    if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
  }
}
