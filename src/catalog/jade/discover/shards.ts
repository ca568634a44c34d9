// A shard's file: { "format": "sparsefit-shard", "checksum", "shard" }. Only the release that wrote it reads it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { concerning, readBytes } from "../../../cli/files.js";
import { firstFew } from "../../../cli/format.js";
import { isObject } from "../../../core/convert.js";
import { InputError } from "../../../core/errors.js";
import { decode, encode } from "../../../io/json.js";
import type { Design } from "../../../models/jade/discover/design.js";
import type { Survey } from "../../../models/jade/discover/survey.js";
import type { Share } from "./options.js";

const FORMAT = "sparsefit-shard";

/** All that decides a result. The shards of one run agree in it. */
export interface Analysis {
  digests: string[];
  design: Design;
  maxGap: number;
  fdr: number;
  seed: number;
}

export interface Shard extends Share {
  analysis: Analysis;
  survey: Survey;
  /** From reading the files, which every shard does whole. */
  account: string[];
  warnings: string[];
}

const release = (): string => JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
const checksumOf = (value: unknown): string =>
  createHash("sha256")
    .update(JSON.stringify(value ?? null))
    .digest("hex");

export function shardText(shard: Shard): string {
  const encoded: unknown = JSON.parse([...encode(shard)].join(""));
  return `${JSON.stringify({ format: FORMAT, release: release(), checksum: checksumOf(encoded), shard: encoded })}\n`;
}

function parseShard(text: string): Shard {
  const damaged = new InputError("The shard is damaged or cut short. Run it again.");
  if (!text.slice(0, 100).includes(`"${FORMAT}"`)) {
    throw new InputError("It is not a shard, which jade discover writes when given --shard and --out.");
  }
  let file: unknown;
  try {
    file = JSON.parse(text);
  } catch {
    throw damaged;
  }
  if (!isObject(file) || file.checksum !== checksumOf(file.shard)) throw damaged;
  if (file.release !== release()) {
    throw new InputError(`The shard is from sparsefit ${file.release}, and this is ${release()}. Use one for both.`);
  }
  return decode(file.shard) as Shard;
}

/** How two shards' runs differ, if they do. */
function difference(a: Shard, b: Shard): string | undefined {
  const differIn = (part: (analysis: Analysis) => unknown): boolean =>
    JSON.stringify(part(a.analysis)) !== JSON.stringify(part(b.analysis));
  if (a.count !== b.count) return `one is of ${a.count} shards and the other of ${b.count}`;
  if (differIn(({ digests }) => digests)) return "their files differ, or come in another order";
  if (differIn(({ design }) => [design.groups, design.members])) return "their groups differ";
  return differIn((analysis) => analysis) ? "they differ in --fdr, --max-gap or --seed" : undefined;
}

/** Every shard of one run, in order. Refuses one that is foreign, repeated or missing. */
export async function readShards(paths: readonly string[]): Promise<Shard[]> {
  const shards: Shard[] = [];
  for (const path of paths) {
    const shard = await concerning(path, async () => parseShard(new TextDecoder().decode(await readBytes(path))));
    const reason = difference(shards[0] ?? shard, shard);
    if (reason) throw new InputError(`${paths[0]} and ${path} are not shards of the same run: ${reason}.`);
    const twin = shards.findIndex(({ index }) => index === shard.index);
    if (twin >= 0)
      throw new InputError(`Shard ${shard.index}/${shard.count} is repeated, as ${paths[twin]} and ${path}.`);
    shards.push(shard);
  }
  const [{ count }] = shards;
  const given = new Set(shards.map(({ index }) => index));
  const missing = Array.from({ length: count }, (_, k) => k + 1).filter((index) => !given.has(index));
  if (missing.length === 0) return shards.sort((a, b) => a.index - b.index);
  const names = firstFew(missing.map((index) => `${index}/${count}`));
  throw new InputError(missing.length > 1 ? `Shards ${names} are missing.` : `Shard ${names} is missing.`);
}
