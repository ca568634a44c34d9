import { raceInChromium } from "./browser.js";
import { measure } from "./measure.js";
import { askR } from "./r.js";
import { converged, median, short, verdict } from "./timing.js";

const TOLERANCE = 1e-6;

/** Both totals, and whether any of our objectives is above the peer's by more than the tolerance. */
function compareObjectives(fits, theirs) {
  const total = (values) => values.reduce((sum, value) => sum + value, 0).toPrecision(10);
  // A peer whose matrix is not positive definite has no objective, which R writes as a string or null.
  const valid = fits.map((fit, k) => ({ ...fit, peer: theirs[k] })).filter(({ peer }) => typeof peer === "number");
  const worse = valid.some(
    ({ objective, scale, peer }) => objective - peer > TOLERANCE * (scale ?? Math.abs(objective)),
  );
  const totals = `objective ${total(valid.map((fit) => fit.objective))} to their ${total(valid.map((fit) => fit.peer))}`;
  return { worse, text: `${totals}${worse ? ": OURS IS WORSE" : ""}` };
}

/** Prints one heat against `only` those peers, or all. Returns each peer's ratio, and whether our answers count. */
async function heat(workload, { seed, peers: only, chromium }) {
  const { name, model, baseline } = workload;
  const input = await workload.input(seed);
  if (!input) {
    console.log("  skipped: its data comes with an R package that is not installed");
    return { ratios: {}, sound: true };
  }
  const ours = measure(name, { seed, repeat: true });
  console.log(
    `  sparsefit    ${short(ours.warm)} s (first call ${short(ours.cold)} s, ${ours.peak} MB) ${ours.note ?? ""}`,
  );
  if (chromium) {
    const { warm, cold } = await raceInChromium(workload, input);
    console.log(`  in Chromium  ${short(warm)} s (first call ${short(cold)} s)`);
  }

  let sound = converged(ours);
  const ratios = {};
  const peers = only?.length === 0 ? [] : (askR({ model, name, input, only }) ?? []);
  for (const peer of peers) {
    if (peer.missing) {
      console.log(`  ${peer.name.padEnd(12)} ${peer.missing}`);
      continue;
    }
    const fits = (await workload.compare?.(input, peer))?.map((fit) => ({ ...fit, scale: workload.scale?.(fit) }));
    const { worse, text } = compareObjectives(fits ?? ours.fits, [peer.objectives].flat());
    console.log(`  ${peer.name.padEnd(12)} ${short(peer.seconds)} s, ${short(peer.seconds / ours.warm)}×; ${text}`);
    ratios[peer.name] = peer.seconds / ours.warm;
    sound &&= !worse;
  }
  if (!(baseline.peer in ratios))
    ratios[`${baseline.peer}, as timed on another machine`] = baseline.seconds / ours.warm;
  return { ratios, sound };
}

/** Prints a heat for each seed, then each peer's median ratio. Returns false if our answers are not good enough to count. */
export async function race(workload, { seeds, ...options }) {
  const heats = [];
  for (const seed of seeds) heats.push(await heat(workload, { ...options, seed }));
  const medians = Object.keys(heats[0].ratios).map((peer) => {
    const ratios = heats.flatMap((each) => each.ratios[peer] ?? []);
    const range = `${short(Math.min(...ratios))} to ${short(Math.max(...ratios))}`;
    console.log(`  over ${peer}: ${short(median(ratios))}× (${range})`);
    return median(ratios);
  });
  const least = Math.min(...medians);
  if (medians.length > 0)
    console.log(`  ratio ${short(least)}, target ${workload.target}: ${verdict(least >= workload.target)}`);
  return heats.every(({ sound }) => sound);
}
