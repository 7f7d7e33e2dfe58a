import { custom, parseNumber } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";

/** How strongly each frame shows. */
export interface Fade {
  /** Beyond the points, `clamp` holds the end values and `repeat` starts again. */
  readonly outside: "clamp" | "repeat";
  /** `abs` counts forwards from the clip's first frame, `rel` backwards from the last frame in use. */
  readonly origin: "abs" | "rel";
  /** Frame numbers in rising order, each with its strength. */
  readonly points: readonly (readonly [frame: number, value: number])[];
}

/** `abs` or `rel`, also from their long forms. */
export function readOrigin(word: unknown): "abs" | "rel" | undefined {
  return word === "abs" || word === "absolute" ? "abs" : word === "rel" || word === "relative" ? "rel" : undefined;
}

function readFade(given: unknown): Fade {
  const fade = given as Fade;
  const [outside, originWord, ...pairs] = typeof given === "string"
    ? given.split("/")
    : [fade.outside, fade.origin, ...(fade.points ?? []).map(String)];
  const origin = readOrigin(originWord), points = pairs.map((pair) => pair.split(",").map(parseNumber));
  const sound = points.every((point) => point.length === 2 && Number.isInteger(point[0]) && !Number.isNaN(point[1]));
  if ((outside !== "clamp" && outside !== "repeat") || !origin || points.length < 2 || !sound) {
    throw new Error("expected clamp|repeat/abs|rel/FRAME,VALUE/FRAME,VALUE…");
  }
  if (points.some(([frame], i) => i > 0 && frame <= points[i - 1][0])) throw new Error("expected rising frame numbers");
  return { outside, origin, points: points as [number, number][] };
}

/** The declaration of `--fade`, for any mode that fades. */
export const FADE: Parameter<Fade | undefined> = custom({
  syntax: "clamp|repeat/abs|rel/F,V/F,V…",
  harmless: true,
  help: "Strength V at frame F, linear between; rel counts back from the last frame",
  read: readFade,
});

/** The strength, from 0 to 1, of the frame at a position among a job's frames. */
export function fadeAt(fade: Fade | undefined, position: number, job: { count: number; offset: number }): number {
  if (!fade) return 1;
  const { points } = fade, first = points[0][0], last = points[points.length - 1][0], period = last - first + 1;
  const asked = fade.origin === "rel" ? job.count - 1 - position : position + job.offset;
  const frame = fade.outside === "clamp"
    ? Math.min(last, Math.max(first, asked))
    : first + ((asked - first) % period + period) % period;
  const next = Math.max(1, points.findIndex(([at]) => at >= frame));
  const [from, start] = points[next - 1], [to, end] = points[next];
  return Math.min(1, Math.max(0, start + (end - start) * (frame - from) / (to - from)));
}
