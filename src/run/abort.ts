// One listener for each signal, however many calls share it: Node warns of more than ten.

const listeners = new WeakMap<AbortSignal, { all: Set<() => void>; relay(): void }>();

/** Calls `listener` when the signal is aborted. The function returned undoes that. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const all = listeners.get(signal)?.all ?? new Set();
  const relay =
    listeners.get(signal)?.relay ??
    ((): void => {
      for (const each of all) each();
    });
  listeners.set(signal, { all, relay });
  if (all.add(listener).size === 1) signal.addEventListener("abort", relay);
  return () => {
    if (all.delete(listener) && all.size === 0) signal.removeEventListener("abort", relay);
  };
}
