import type { Discovery, Evidence } from "../discover/types.js";
import { type GraphFit, graphOf } from "./coefficients.js";
import { type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { discoveryFacts, withIntervals } from "./intervals.js";
import { drawNetwork } from "./network.js";

/** The network of findings that each join two variables. */
export function plotDiscoveredNetwork(
  discovery: Discovery<Evidence & { i: number; j: number }, GraphFit>,
  options: PlotOptions,
): string {
  const facts = [discoveryFacts(discovery, "edge")];
  const { findings, fit } = discovery;
  const graph = { ...graphOf(fit), entries: findings.map(({ i, j, estimate }) => ({ i, j, value: estimate })) };
  const picture = (page: Page): string => drawNetwork(graph, facts, { ...page, layout: undefined });
  return withIntervals<(typeof findings)[number]>(picture, findings, graph, pageOf(options, "plot"));
}
