// Runs recipes on the user's files, and remembers the latest result of each verb.
import type { Verb } from "../../cli/model.js";
import type { Iteration, Progress } from "../../index.js";
import * as sparsefit from "../../index.js";
import { type AnySaved, fitsOf } from "../../io/saved.js";
import { MODELS, type ModelName, sumsCells } from "../catalog.js";
import { type Problem, type Recipe, workOf } from "../protocol.js";
import type { Options, Range } from "../ranges.js";
import type { Data, Opened } from "./opened.js";

export interface Computed {
  saved: AnySaved;
  warnings: string[];
  trace: Iteration[];
  milliseconds: number;
}

/** In WebKit, the worker of a page on disk may start no others. The library would warn of it, to no purpose. */
function mayStartWorkers(): boolean {
  try {
    new Worker(URL.createObjectURL(new Blob(["close()"], { type: "text/javascript" })));
    return true;
  } catch {
    return false;
  }
}

const THREADS = navigator.hardwareConcurrency > 1 && mayStartWorkers() ? {} : { workers: 0 };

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

  data({ format, inputs }: Problem): Promise<Data> {
    return this.remembered("data", [format, inputs], () => this.opened.read({ format, inputs }));
  }

  ranges(problem: Problem): Promise<Record<string, Range>> {
    return this.remembered("ranges", problem, async () => {
      const options = { ...(await this.given(problem, "path")), ...problem.options };
      return MODELS[problem.model].ranges(options, async (verb, input) =>
        fitsOf(await this.call(problem, verb, input)).map((fit) => ({ ...fit })),
      );
    });
  }

  compute(recipe: Recipe): Promise<Computed> {
    const { verb, view, options } = recipe;
    return this.remembered(verb, workOf(recipe), async () => {
      const trace: Iteration[] = [];
      const onIteration = view.plot === "plotTrace" ? (event: Iteration) => void trace.push(event) : undefined;
      const running = verb === "fit" ? { onIteration } : { onProgress: this.onProgress, ...THREADS };
      const given = await this.given(recipe, verb);
      const started = performance.now();
      const saved = await this.call(recipe, verb, { ...given, ...options, ...running });
      const milliseconds = performance.now() - started;
      const warnings = [...(await this.data(recipe)).warnings, ...(saved.result.warnings ?? [])];
      return { saved, warnings, trace, milliseconds };
    });
  }

  private async given(problem: Problem, verb: Verb): Promise<Options> {
    const { model, format, inputs } = problem;
    const { values } = await this.data(problem);
    if (!sumsCells(model, verb)) return values;
    const sum = (): Promise<sparsefit.inspre.Effects> =>
      sparsefit.inspre.effects({ ...values, onProgress: this.onProgress });
    return { ...(await this.remembered("effects", [format, inputs], sum)) };
  }

  /** The library checks the options, which a form has made. Its refusals know rows but not lines. */
  private async call(problem: Problem, verb: Verb, options: Options): Promise<AnySaved> {
    const model: ModelName = problem.model;
    const verbs: Partial<Record<Verb, (input: never) => unknown>> = sparsefit[model];
    try {
      return { model, verb, result: await verbs[verb]?.(options as never) } as AnySaved;
    } catch (error) {
      const { locate } = await this.data(problem);
      throw error instanceof sparsefit.InputError && locate ? new sparsefit.InputError(locate(error.message)) : error;
    }
  }
}
