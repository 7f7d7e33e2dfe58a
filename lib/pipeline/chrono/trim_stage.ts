import { InputError } from "../../core/errors.ts";
import { type FrameRange, readFrameRange } from "../../core/frame_range.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameter, Values } from "../../core/parameters.ts";
import type { Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { keepPositions, range } from "../../operators/sequence/select.ts";
import { defineStage, type Stage } from "./stage.ts";

/** The first and the last of some frame numbers. */
type Span = readonly [number, number];

/** Reads `17,40-45`, or a program's list of numbers and pairs. */
function readSpans(given: unknown): Span[] {
  const parts = Array.isArray(given) ? given.map((part) => [part].flat().join("-")) : String(given).split(",");
  return parts.map((part) => {
    const [, first, last = first] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last))) throw new Error("expected frame numbers and ranges, such as 17,40-45");
    return [Number(first), Number(last)];
  });
}

function without(run: Run, frames: Frames, spans: readonly Span[]): Frames {
  const beyond = spans.find(([first]) => first >= (frames.length ?? Infinity));
  if (beyond) run.warn(`--exclude names frame ${beyond[0]}, but the last is ${frames.length! - 1}`);
  return keepPositions(frames, (position) => !spans.some(([first, last]) => position >= first && position <= last));
}

/** The frames of a range. A video that is streamed then tells how many of those it has. */
function within(frames: Frames, which: FrameRange): Frames {
  const { start = 0, end = Infinity, step = 1 } = which, kept = range(frames, which);
  const left = (count: number): number => Math.max(0, Math.ceil((Math.min(count, end) - start) / step));
  return kept.mapPlans((plan) => {
    const all = plan.streamLength;
    return all ? { ...plan, streamLength: { likely: left(all.likely), count: () => all.count().then(left) } } : plan;
  });
}

function checkSomeLeft(option: string, before: Frames, after: Frames): Frames {
  if (after.length === 0 && before.length) throw new InputError(`${option} leaves none of the ${before.length} frames`);
  return after;
}

/** The options that choose frames by their numbers. */
export const TRIM_PARAMETERS: {
  readonly frames: Parameter<FrameRange | undefined>;
  readonly exclude: Parameter<Span[] | undefined>;
} = {
  frames: parameter.custom({
    syntax: "START/END/STEP",
    harmless: true,
    short: "f",
    help: 'The frames to use, from 0, without END; "." leaves a part open',
    read: readFrameRange,
  }),
  exclude: parameter.custom({
    syntax: "N,N-N",
    harmless: true,
    help: "Frames to leave out, such as 17,40-45, counted from 0 after --frames",
    read: readSpans,
  }),
};

/** The frames that those options leave. */
export function trimFrames(run: Run, given: Frames, options: Values<typeof TRIM_PARAMETERS>): Frames {
  const frames = options.frames ? checkSomeLeft("--frames", given, within(given, options.frames)) : given;
  return options.exclude ? checkSomeLeft("--exclude", frames, without(run, frames, options.exclude)) : frames;
}

/** Keeps the frames that the user asked for. */
export const trimStage: Stage = defineStage({
  name: "trim",
  parameters: TRIM_PARAMETERS,
  apply: (run, given, options) => ({ frames: trimFrames(run, given, options) }),
});
