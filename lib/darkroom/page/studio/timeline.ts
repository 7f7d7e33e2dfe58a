// Which frames of the clip are used.
import type { Settings } from "../../shared/protocol.ts";

/** The frames from `start` up to but not including `end`. */
export interface Run {
  readonly start: number;
  end: number;
}

export interface Trim extends Readonly<Run> {
  readonly step: number;
}

/** Settings to change. `undefined` brings back the default. */
export type Changes = Readonly<Record<string, string | undefined>>;

export function trimOf({ frames = "././." }: Settings, count: number): Trim {
  const [start, end, step] = frames.split("/").map((part) => Math.max(0, Math.floor(Number(part))) || undefined);
  return { start: start ?? 0, end: Math.min(count, end ?? count), step: step ?? 1 };
}

/** The value of `--frames`; none for the whole clip. */
export function trimText({ start, end, step }: Trim, count: number): string | undefined {
  const text = [start > 0 ? start : ".", end < count ? end : ".", step > 1 ? step : "."].join("/");
  return text === "././." ? undefined : text;
}

/** The numbers in a text such as `1,4,7-9`, below a limit. */
export function numbersIn(text: string | undefined, limit: number): number[] {
  return [...(text ?? "").matchAll(/(\d+)(?:\s*-\s*(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Math.min(Number(last) + 1, limit) - Number(first) }, (_, at) => Number(first) + at)
  );
}

/** Some positions, with neighbours joined. */
export function runsOf(positions: readonly number[]): Run[] {
  const runs: Run[] = [];
  for (const position of positions.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last && position <= last.end) last.end = position + 1;
    else runs.push({ start: position, end: position + 1 });
  }
  return runs;
}

/** The frames that a mode is given. `skipped` are those that marey has left out itself. */
export function usedPositions(settings: Settings, count: number, skipped: readonly number[]): number[] {
  const { start, end, step } = trimOf(settings, count),
    left = new Set([...numbersIn(settings.exclude, count), ...skipped]);
  const trimmed = Array.from({ length: Math.ceil((end - start) / step) }, (_, at) => start + at * step);
  return trimmed.filter((position) => !left.has(position));
}
