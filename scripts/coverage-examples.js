// Writes the simulated coverage files of examples/, and their sample sheet. It prints the true regions.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bismarkLines, simulateGenome } from "../test/support/coverage.js";

const write = (name, content) => writeFileSync(new URL(`../examples/${name}`, import.meta.url), content);
const { input, truth } = simulateGenome(["chr1", "chr2", "chr3"], { islands: 14, differences: [0.4], depth: 15 }, 1);
const files = input.groups.map((group, k) => `${group}${(k % 3) + 1}.cov.gz`);
for (const [k, file] of files.entries()) write(file, gzipSync(bismarkLines(input, k).join(""), { level: 9 }));
write("samples.csv", `file,group\n${files.map((file, k) => `${file},${input.groups[k]}\n`).join("")}`);
console.table(truth);
