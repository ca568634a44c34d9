// What the build's steps share: generated files, and a cache of slow results.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const CACHE = "node_modules/.cache/sparsefit";

export const read = (path) => readFileSync(path, "utf8");

export const MODELS = JSON.parse(read("src/catalog/models.json"));

/** Writes a file whole, because another build may be reading it. */
function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

/** Writes src/generated/`name`. */
export const generate = (name, text) => write(`src/generated/${name}`, text);

/** The JSON that `make` resolves to, which is reused while `words` and the files at `paths` stay the same. */
export async function cached(words, paths, make) {
  const hash = createHash("sha256").update(JSON.stringify(words));
  for (const path of paths) hash.update(path).update(readFileSync(path));
  const file = `${CACHE}/${hash.digest("hex")}.json`;
  if (!existsSync(file)) write(file, JSON.stringify(await make()));
  return JSON.parse(read(file));
}
