// Frame numbers. Options count the frames that are left after trimming; the filmstrip counts all.
import type { Settings } from "../../shared/protocol.ts";

/** The frames from `start` up to but not including `end`. */
export interface Run {
  readonly start: number;
  end: number;
}

export interface Trim extends Readonly<Run> {
  readonly step: number;
}

/** A clip, as far as numbering goes. */
export interface Strip {
  readonly count: number;
  /** The positions of damaged frames that are left out. */
  readonly skipped: readonly number[];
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

function trimmedPositions(settings: Settings, count: number): number[] {
  const { start, end, step } = trimOf(settings, count);
  return Array.from({ length: Math.ceil((end - start) / step) }, (_, at) => start + at * step);
}

/** The positions on the filmstrip that `--exclude` names. */
export function excludedPositions(settings: Settings, count: number): number[] {
  const trimmed = trimmedPositions(settings, count);
  return numbersIn(settings.exclude, trimmed.length).map((number) => trimmed[number]);
}

/** For each frame number of a mode, the position on the filmstrip. */
export function usedPositions(settings: Settings, { count, skipped }: Strip): number[] {
  const left = new Set([...excludedPositions(settings, count), ...skipped]);
  return trimmedPositions(settings, count).filter((position) => !left.has(position));
}

/** The numbers that some positions have in a list, as an option's value. Those that it lacks are dropped. */
export function numbersText(positions: readonly number[], list: readonly number[]): string | undefined {
  const wanted = new Set(positions);
  return list.flatMap((position, number) => wanted.has(position) ? [number] : []).join(",") || undefined;
}

/** The changes that choose other frames, while the options under `keys` go on naming the same ones. */
export function reframed(
  settings: Settings,
  strip: Strip,
  keys: readonly string[],
  choice: { readonly trim?: Trim; readonly excluded?: readonly number[] },
): Changes {
  const { trim = trimOf(settings, strip.count), excluded = excludedPositions(settings, strip.count) } = choice;
  const frames = trimText(trim, strip.count), trimmed: Settings = frames ? { frames } : {};
  const exclude = numbersText(excluded, trimmedPositions(trimmed, strip.count));
  const before = usedPositions(settings, strip), after = usedPositions({ ...trimmed, exclude: exclude ?? "" }, strip);
  const moved = (key: string): string | undefined =>
    numbersText(numbersIn(settings[key], before.length).map((number) => before[number]), after);
  return { frames, exclude, ...Object.fromEntries(keys.map((key) => [key, moved(key)])) };
}
