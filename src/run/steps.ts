// Work is written once, as a generator that pauses after each iteration. `finish` runs it straight
// through; a `Pacer` lets the event loop turn, so that progress is drawn and an abort is seen.

/** Yields the units of progress made since the last pause, which is mostly 0. */
export type Steps<T> = Generator<number, T, void>;

/** Half a frame at 60 Hz. */
const SLICE_MS = 8;

export function finish<T>(steps: Steps<T>, onUnits?: (units: number) => void): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value > 0) onUnits?.(step.value);
  }
}

/** The same work, counted as no units of progress until it ends, and then as `units`. */
export function* countedAs<T>(units: number, steps: Steps<T>): Steps<T> {
  for (;;) {
    const step = steps.next();
    yield step.done ? units : 0;
    if (step.done) return step.value;
  }
}

/** Waits for the event loop to turn, without the delay that timers impose. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    // jsdom has neither.
    if (typeof MessageChannel !== "function") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** Shares the calling thread between long work and everything else. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;

  /** `onPause` runs at every pause, and ends the work by throwing. */
  async drive<T>(steps: Steps<T>, onPause: (units: number) => void): Promise<T> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (performance.now() >= this.sliceEnd) {
        await nextTurn();
        this.sliceEnd = performance.now() + SLICE_MS;
      }
      onPause(step.value);
    }
  }
}
