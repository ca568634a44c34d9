// Runs recipes on one file, and remembers the latest result of each verb. code.ts writes the same calls as text.
import type { Iteration, Progress, Status } from "../../index.js";
import * as sparsefit from "../../index.js";
import { MODELS, type ModelName } from "../catalog.js";
import type { Verb } from "../model.js";
import { type Problem, type Recipe, workOf } from "../protocol.js";
import { type Data, dataOf, type Opened } from "./file.js";

/** What the playground reads of any model's fit. */
export type AnyFit = Record<string, unknown> & { status: Status; objective: number; iterations: number };

export interface Computed {
  saved: { model: ModelName; verb: Verb; result: unknown };
  fits: AnyFit[];
  warnings: string[];
  trace: Iteration[];
  milliseconds: number;
}

/** A verb's result, with its fits and warnings. The library checks the options, which a form has made. */
export async function call(model: ModelName, verb: Verb, options: Data): Promise<Omit<Computed, "trace">> {
  const started = performance.now();
  const result: unknown = await sparsefit[model][verb](options as never);
  const milliseconds = performance.now() - started;
  const { fits, fit, warnings = [] } = result as { fits?: AnyFit[]; fit?: AnyFit; warnings?: string[] };
  return { saved: { model, verb, result }, fits: fits ?? [fit ?? (result as AnyFit)], warnings, milliseconds };
}

export class Session {
  private readonly latest = new Map<string, { key: string; value: unknown }>();

  constructor(
    readonly opened: Opened,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  /** `make`'s value, which is kept in `slot` until one with another key takes its place. */
  async remembered<Value>(slot: string, key: unknown, make: () => Value | Promise<Value>): Promise<Value> {
    const [known, text] = [this.latest.get(slot), JSON.stringify(key)];
    if (known?.key === text) return known.value as Value;
    this.latest.delete(slot);
    const value = await make();
    this.latest.set(slot, { key: text, value });
    return value;
  }

  data({ inputs }: Problem): Promise<Data> {
    return this.remembered("data", inputs, () => dataOf(this.opened, inputs));
  }

  /** What `verb` is given. Cells are summed once for all fits; only `tune` needs them again, to fold them. */
  async given(problem: Problem, verb: Verb): Promise<Data> {
    const data = await this.data(problem);
    if (!MODELS[problem.model].cells || verb === "tune") return data;
    const { onProgress } = this;
    return {
      ...(await this.remembered("effects", problem.inputs, () => sparsefit.inspre.effects({ ...data, onProgress }))),
    };
  }

  compute(recipe: Recipe): Promise<Computed> {
    const { verb, plot } = recipe.view;
    return this.remembered(verb, workOf(recipe), async () => {
      const trace: Iteration[] = [];
      const onIteration = plot === "plotTrace" ? (event: Iteration) => void trace.push(event) : undefined;
      const watchers = verb === "fit" ? { onIteration } : { onProgress: this.onProgress };
      const given = await this.given(recipe, verb);
      const computed = await call(recipe.model, verb, { ...given, ...recipe.options, ...watchers });
      const earlier = (given.warnings ?? []) as string[];
      return { ...computed, trace, warnings: [...new Set([...earlier, ...computed.warnings])] };
    });
  }
}
