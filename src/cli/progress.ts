// One line of progress on a terminal, and nothing in a pipe. The cursor stays visible, so Ctrl-C has nothing to undo.
import type { Progress } from "../run/results.js";

const BAR = 24;
const REDRAW_MS = 100;
/** Before this, the pace says little. */
const ESTIMATE_AFTER_MS = 300;

const isShown = (): boolean => process.stderr.isTTY === true && process.env.TERM !== "dumb";

/** Replaces the line with `text`, or clears it. */
export function showStatus(text = ""): void {
  if (isShown()) process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 90) return `${seconds} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** The bar after `elapsed` milliseconds. The time left assumes that the pace so far holds. */
export function drawBar({ done, total }: Progress, elapsed: number): string {
  const share = total > 0 ? Math.min(done / total, 1) : 0;
  const filled = Math.floor(share * BAR);
  const known = share > 0 && elapsed >= ESTIMATE_AFTER_MS;
  const left = known ? `, about ${duration((elapsed * (1 - share)) / share)} left` : "";
  return `${"█".repeat(filled)}${"░".repeat(BAR - filled)} ${Math.floor(100 * share)}%${left}`;
}

/** An `onProgress` that draws the bar. */
export function progressBar(): (progress: Progress) => void {
  const start = performance.now();
  let drawn = -Infinity;
  return (progress) => {
    const elapsed = performance.now() - start;
    if (elapsed - drawn < REDRAW_MS) return;
    drawn = elapsed;
    showStatus(drawBar(progress, elapsed));
  };
}
