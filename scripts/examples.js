// Writes the simulated tables of examples/. The seeds are fixed, so running it changes nothing.
import { writeFileSync } from "node:fs";
import { range } from "../test/support/plain.js";
import { sampler } from "../test/support/samples.js";

function write(name, header, rows) {
  const cell = (value) => (typeof value === "number" ? Number(value.toFixed(3)) : value);
  const lines = [header, ...rows].map((row) => `${row.map(cell).join(name.endsWith(".tsv") ? "\t" : ",")}\n`);
  writeFileSync(new URL(`../examples/${name}`, import.meta.url), lines.join(""));
}

/** Two groups share a smooth profile, but for a bump in the tumour group between positions 13,000 and 15,000. */
function sites({ uniform, normal }) {
  const rows = range(150).map((i) => {
    const pos = 10_000 + 60 * i + Math.floor(50 * uniform());
    const shared = 0.4 + 0.15 * Math.sin((pos - 10_000) / 1200);
    const bump = Math.abs(pos - 14_000) < 1000 ? 0.35 * Math.cos((Math.PI * (pos - 14_000)) / 2000) : 0;
    return [pos, shared + 0.04 * normal(), shared + bump + 0.04 * normal()];
  });
  write("sites.tsv", ["pos", "normal", "tumour"], rows);
}

/** Four responses in two related pairs. Genes 1 to 4 act, and two of them are modified. */
function drugs({ uniform, normal, vector }) {
  const rows = range(120).map(() => {
    const genes = vector(12);
    const [age, mutant] = [normal(), uniform() < 0.5 ? 1 : 0];
    const first = genes[0] * (2 + 1.5 * mutant) - 1.5 * genes[1];
    const second = genes[2] * (2 - age) + genes[3];
    return [...genes, age, mutant, ...[first, 0.8 * first, second, 1.2 * second].map((mean) => mean + normal())];
  });
  const genes = range(12).map((j) => `gene${j + 1}`);
  write("drugs.csv", [...genes, "age", "mutant", "drugA", "drugB", "drugC", "drugD"], rows);
}

/** A linear network of eight genes. A knock-down lowers its target by 3, and the effect spreads along the edges. */
function knockdowns({ normal }) {
  const genes = range(8).map((j) => `G${j + 1}`);
  const parents = [{}, { 0: 0.6 }, { 0: -0.5 }, { 1: 0.5 }, { 2: 0.6 }, { 3: -0.5, 4: 0.4 }, {}, { 6: 0.7 }];
  const targets = [...range(160).map(() => "non-targeting"), ...genes.flatMap((gene) => range(50).map(() => gene))];
  const rows = targets.map((target) => {
    const levels = [];
    for (const [j, gene] of genes.entries()) {
      const inherited = Object.entries(parents[j]).reduce((sum, [i, effect]) => sum + effect * levels[i], 0);
      levels.push(inherited + 0.6 * normal() - (gene === target ? 3 : 0));
    }
    return [target, ...levels];
  });
  write("knockdowns.csv", ["gene", ...genes], rows);
}

sites(sampler(1));
drugs(sampler(2));
knockdowns(sampler(3));
