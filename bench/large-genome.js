// node bench/large-genome.js FOLDER SEED SITES
// Writes six gzipped Bismark coverage files and samples.csv. One simulated stretch is repeated along 24 chromosomes,
// and its lines are put together as bytes, so that gzip takes most of the time.
import { createWriteStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { bismarkLines, simulateGenome } from "../test/support/coverage.js";

const CHROMOSOMES = 24;
const [folder, seed, sites] = [process.argv[2], ...process.argv.slice(3).map(Number)];
const { input } = simulateGenome(["chr"], { islands: 420, differences: [0.3] }, seed);
/** The islands are drawn together, so that windows are as long as those of a whole genome. */
const steps = Int32Array.from(input.positions, (at, i) => Math.min(at - (input.positions[i - 1] ?? 0), 1500));

/** Each site's line from its percentage on, which is empty where the sample has no reads. */
function tailsOf(sample) {
  const lines = bismarkLines(input, sample);
  let next = 0;
  return input.reads.map((reads) => Buffer.from(reads[sample] > 0 ? lines[next++].replace(/^\S+\t\d+\t\d+/, "") : ""));
}

function writeLines(bytes, name, tails, count, start) {
  let [at, position] = [0, start];
  for (let site = 0; site < count; site++) {
    position += steps[site];
    const tail = tails[site];
    if (tail.length === 0) continue;
    for (let k = 0; k < name.length; k++) bytes[at++] = name[k];
    let digits = 1;
    for (let power = 10; power <= position; power *= 10) digits++;
    for (let k = digits, rest = position; k > 0; k--, rest = (rest / 10) | 0) {
      bytes[at + k] = bytes[at + digits + 1 + k] = 48 + (rest % 10);
    }
    bytes[at] = bytes[at + digits + 1] = 9;
    at += 2 * digits + 2;
    for (let k = 0; k < tail.length; k++) bytes[at++] = tail[k];
  }
  return [at, position];
}

function* pieces(sample) {
  const tails = tailsOf(sample);
  for (let chromosome = 1; chromosome <= CHROMOSOMES; chromosome++) {
    const name = Buffer.from(`chr${chromosome}`);
    for (let left = Math.ceil(sites / CHROMOSOMES), start = 0; left > 0; left -= steps.length) {
      const bytes = Buffer.allocUnsafe(48 * steps.length);
      const [length, end] = writeLines(bytes, name, tails, Math.min(left, steps.length), start);
      start = end;
      yield bytes.subarray(0, length);
    }
  }
}

const files = input.groups.map((group, k) => `${group}${k}.cov.gz`);
writeFileSync(
  join(folder, "samples.csv"),
  `file,group\n${files.map((file, k) => `${file},${input.groups[k]}\n`).join("")}`,
);
await Promise.all(
  files.map((file, k) =>
    pipeline(pieces(k), createGzip({ level: 1, chunkSize: 2 ** 20 }), createWriteStream(join(folder, file))),
  ),
);
