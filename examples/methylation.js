// From methylation counts to a table of differentially methylated regions: node examples/methylation.js
//
// The data are SIMULATED, and are not measurements of anything. Three normal and three tumour samples are read
// along three stretches of a chromosome. The tumours are more methylated around one position, and less around another.
import { jade } from "sparsefit";

const PLANTED = [
  { center: 12_000, width: 350, shift: 0.35 },
  { center: 91_500, width: 300, shift: -0.3 },
];
const groups = ["normal", "normal", "normal", "tumour", "tumour", "tumour"];

/** A fixed sequence of numbers in (0, 1), so that every run prints the same table. */
let state = 1;
function uniform() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function methylation(position, group) {
  const bump = ({ center, width, shift }) => shift * Math.exp(-(((position - center) / width) ** 2));
  const shared = 0.45 + 0.15 * Math.sin(position / 900);
  return group === "tumour" ? PLANTED.reduce((level, each) => level + bump(each), shared) : shared;
}

const positions = [10_000, 50_000, 90_000].flatMap((start) =>
  Array.from({ length: 100 }, (_, site) => start + 40 * site + Math.floor(35 * uniform())),
);
const reads = positions.map(() => groups.map(() => Math.floor(25 * uniform())));
const counts = reads.map((row, site) =>
  row.map((depth, sample) => {
    const level = methylation(positions[site], groups[sample]);
    return Array.from({ length: depth }, uniform).filter((draw) => draw < level).length;
  }),
);

// The analysis. Each group's reads are added, and each window tunes its own two penalties.
const { y, sds } = jade.fromCounts({ counts, reads, groups });
const { windows, warnings } = await jade.fitWindows({ y, sds, positions, separationTolerance: 0.02 });
const regions = windows.flatMap(({ fit }) => jade.regions(fit, { minSites: 5 }).merged);

console.log(`Simulated data: ${positions.length} sites in ${windows.length} windows.`);
console.log(`Planted around ${PLANTED.map(({ center }) => center).join(" and ")}. Found:`);
console.table(
  regions.map(({ start, end, sites, meanDifferences }) => ({
    start,
    end,
    sites,
    "tumour - normal": Number((-meanDifferences[0]).toFixed(3)),
  })),
);
for (const warning of warnings) console.warn(warning);
