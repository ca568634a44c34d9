type Child = Node | string | false | undefined;

/** An element with the given properties. Strings become text, so a user's names are never read as HTML. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, children);
  return element;
}

export function fill(parent: Element, children: readonly Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** An element of page.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** What the build has put in the page, in an inert script element. */
export function embedded(id: string): string {
  return byId(`embedded-${id}`).textContent ?? "";
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  make("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Rebuilds controls, and returns the keyboard's focus to the one that had it, scrolled as it was. */
export function keepingFocus(rebuild: () => void): void {
  const before = document.activeElement ?? document.body;
  const { id, scrollTop } = before;
  rebuild();
  const successor = id && !before.isConnected ? document.getElementById(id) : null;
  successor?.focus({ preventScroll: true });
  successor?.scrollTo({ top: scrollTop });
}

const builtFrom = new Map<string, readonly unknown[]>();

/**
 * Fills an element anew, but only if one of `causes` has changed. Leaving a box changes it as the button goes down,
 * and a control that was replaced then would lose the click.
 */
export function refill(id: string, causes: readonly unknown[], build: () => readonly Child[]): void {
  if (builtFrom.get(id)?.every((cause, k) => cause === causes[k])) return;
  builtFrom.set(id, causes);
  keepingFocus(() => fill(byId(id), build()));
}
