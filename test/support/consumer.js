import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** A new folder outside the checkout, holding `files`. It is removed after the file's tests. */
export function temporaryFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** A project that holds `files`, and the built package where an install would put it. */
export function consumerProject(files) {
  const folder = temporaryFolder({
    "package.json": JSON.stringify({ type: "module", dependencies: { sparsefit: "*" } }),
    ...files,
  });
  for (const name of ["package.json", ...manifest.files]) {
    cpSync(join(root, name), join(folder, "node_modules/sparsefit", name), { recursive: true });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  return folder;
}
