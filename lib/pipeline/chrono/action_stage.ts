// Of a whole recording, only the shot and the seconds with the action go to a mode that asks for that.
import { guarded } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import { kebabCase } from "../../core/parameters.ts";
import { Clip } from "../../engine/frames.ts";
import type { ActionHints } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import type { Part } from "../../shots/action.ts";
import type { Span } from "../../shots/timeline.ts";
import { metaOfPlan } from "../labels.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Fewer frames are no recording, and too few to tell a cut from a jolt. */
const LEAST_FRAMES = 12;
/** Within the chosen shot or another with action, a part that is less clear than this share of the best is not named. */
const WORTH_NAMING = 0.1;
/** The line on stderr names so many other parts; the report names all. */
const MOST_NAMED = 4;

/** A part as the user is told of it. */
interface Described {
  readonly file?: string;
  readonly first: number;
  readonly last: number;
  /** Seconds that choose it. */
  readonly from: number;
  readonly to: number;
}

/** The shortest decimal that, as a bound, falls between two frames' times: after the earlier, and not after the later. */
function boundBetween(earlier: number, later: number): number {
  const decimals = [0, 1, 2, 3].map((digits) => Math.floor(later * 10 ** digits + 1e-3) / 10 ** digits);
  return decimals.find((bound) => bound > earlier + 1e-3) ?? later;
}

function describe({ items }: Clip, { start, end }: Span): Described {
  const [first, last] = [start, end - 1].map((position) => metaOfPlan(items[position]));
  // The next frame of the file may have been trimmed away, so the neighbours go by the rate too.
  const neighbour = (position: number): number => items[position] ? metaOfPlan(items[position]).time! : NaN;
  const [before, after] = [neighbour(start - 1), neighbour(end)], { delay = 0.01 } = first;
  const from = boundBetween(Math.max(first.time! - delay, before < first.time! ? before : -Infinity), first.time!);
  const to = boundBetween(last.time!, Math.min(last.time! + delay, after > last.time! ? after : Infinity));
  return { file: first.name, first: start, last: end - 1, from: Math.max(0, from), to };
}

function namedPositions({ namedFrames = {} }: ActionHints, { length }: Clip): number[] {
  return Object.entries(namedFrames).flatMap(([option, frames = []]) => {
    const stray = frames.find((frame) => frame >= length);
    if (stray === undefined) return frames;
    throw new UsageError(`--${kebabCase(option)}: expected a frame from 0 to ${length - 1}, got ${stray}`);
  });
}

function holds({ start, end }: Span, position: number): boolean {
  return position >= start && position < end;
}

function distanceTo({ start, end }: Span, position: number): number {
  return Math.max(0, start - position, position - end + 1);
}

/** The clearest part or else the longest; or one that reaches over the named frames and the parts that they belong to. */
function choose(parts: readonly Part[], named: readonly number[]): Span {
  if (named.length === 0) {
    return parts.toSorted((a, b) => b.clarity - a.clarity || (b.end - b.start) - (a.end - a.start))[0];
  }
  const spans = named.flatMap((position) => {
    const ranked = parts.toSorted((a, b) =>
      distanceTo(a.shot, position) - distanceTo(b.shot, position) || distanceTo(a, position) - distanceTo(b, position)
    );
    return [ranked[0], { start: position, end: position + 1 }];
  });
  return { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) };
}

/** The clearest part of each other shot, and the parts that come near the best. The clearest come first. */
function rivalsOf(parts: readonly Part[], used: Span): Part[] {
  const ranked = parts.toSorted((a, b) => b.clarity - a.clarity);
  const leads = (part: Part): boolean => ranked.find(({ shot }) => shot === part.shot) === part;
  return ranked.filter((part) =>
    !holds(used, part.start) && (leads(part) || part.clarity >= WORTH_NAMING * ranked[0].clarity)
  );
}

function announce(run: Run, clip: Clip, used: Described, others: readonly Described[], shots: number): void {
  const severalFiles = new Set(clip.items.map((plan) => metaOfPlan(plan).name)).size > 1;
  const flags = ({ file, from, to }: Described): string => `${severalFiles ? `${file} ` : ""}--from ${from} --to ${to}`;
  const more = others.length > MOST_NAMED ? `, and ${others.length - MOST_NAMED} more in the report` : "";
  const rest = others.length > 0 ? `; other parts: ${others.slice(0, MOST_NAMED).map(flags).join(", ")}${more}` : "";
  run.warn(
    `${shots > 1 ? `the clip has ${shots} shots; ` : ""}using the action in frames ${used.first} to ${used.last} ` +
      `of ${clip.length} (${flags(used)})${rest}; --whole-clip uses all`,
  );
}

/** Photographs were chosen by hand, so only what has a video's times is searched. */
export function isRecording({ items }: Clip): boolean {
  const { width, height } = items[0]?.header ?? {};
  return items.length >= LEAST_FRAMES &&
    items.every(({ header }) =>
      header!.meta.time !== undefined && header!.width === width && header!.height === height
    );
}

/** Leaves out other shots, and the waiting before and after the action. */
export const actionStage: Stage = defineStage({
  name: "action",
  parameters: {
    wholeClip: parameter.boolean({
      default: false,
      help: "In strobe, use all of a video, not just the shot with the action",
    }),
  },
  async apply(run, frames, { wholeClip }, mode, all, { still }) {
    if (wholeClip || !still || !mode.seeksAction) return { frames };
    const clip = await toClip(run, frames), hints = guarded(mode, () => mode.seeksAction!(all));
    if (!isRecording(clip)) return { frames: clip };
    const named = namedPositions(hints, clip), { findParts } = await import("../../shots/action.ts");
    const parts = await findParts(run, clip, hints.region), span = choose(parts, named);
    const shots = [...new Set(parts.map(({ shot }) => shot))];
    const used = describe(clip, span), others = rivalsOf(parts, span).map((part) => describe(clip, part));
    run.report.action = { used, others, shots: shots.map((shot) => describe(clip, shot)) };
    const cut = shots.find(({ start }) => start > span.start && start < span.end);
    if (cut) {
      run.warn(`the frames that are named lie on both sides of the cut at frame ${cut.start}, so shots are mixed`);
    }
    const holdsFor = (others: typeof all): boolean => {
      const theirs = guarded(mode, () => mode.seeksAction!(others));
      const { start, end } = choose(parts, namedPositions(theirs, clip));
      return start === span.start && end === span.end && JSON.stringify(theirs.region) === JSON.stringify(hints.region);
    };
    if (span.end - span.start === clip.length) return { frames: clip, holdsFor };
    announce(run, clip, used, others, shots.length);
    return {
      frames: new Clip(clip.items.slice(span.start, span.end), clip.options),
      excerpt: { offset: span.start },
      holdsFor,
    };
  },
});
