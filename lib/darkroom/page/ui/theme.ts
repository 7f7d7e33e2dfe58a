// Light or dark: the system's choice, until the user makes one.

/** A cookie outlives the port, which `localStorage` is bound to and which changes with every run. */
const COOKIE = /\bmarey-theme=(light|dark)/;

export function restoreTheme(): void {
  const chosen = COOKIE.exec(document.cookie)?.[1];
  if (chosen) document.documentElement.dataset.theme = chosen;
}

export function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const { dataset } = document.documentElement, next = (dataset.theme ?? system) === "dark" ? "light" : "dark";
  if (next === system) delete dataset.theme;
  else dataset.theme = next;
  document.cookie = `marey-theme=${next}; path=/; samesite=strict; max-age=${next === system ? 0 : 365 * 86400}`;
}
