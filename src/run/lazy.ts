import type { Fitter } from "./model.js";
import type { Steps } from "./steps.js";

/** A fitter that sets itself up within its first fit, for a model whose set-up is long enough to need pauses. */
export function lazyFitter<Setting, Fit>(setUp: () => Steps<Fitter<Setting, Fit>>): Fitter<Setting, Fit> {
  let fitter: Fitter<Setting, Fit> | undefined;
  return function* (setting, control) {
    fitter ??= yield* setUp();
    return yield* fitter(setting, control);
  };
}
