// Keeps the work in the tab, so that reloading loses nothing. The path holds the token, so no other run finds it.
import type { Settings } from "../../shared/protocol.ts";
import type { Timeline } from "./history.ts";

export interface Stored extends Timeline<Settings> {
  readonly retired: readonly number[];
  readonly output: string;
}

export function restored(): Stored | undefined {
  return JSON.parse(sessionStorage.getItem(location.pathname) ?? "null") ?? undefined;
}

/** If the browser has no room for all, the steps that are furthest away go. */
export function store(work: Stored): void {
  try {
    sessionStorage.setItem(location.pathname, JSON.stringify(work));
  } catch {
    const nearer = (steps: readonly Settings[]): Settings[] => steps.slice(Math.ceil(steps.length / 2));
    if (work.past.length + work.future.length > 0) {
      store({ ...work, past: nearer(work.past), future: nearer(work.future) });
    }
  }
}
