// What the operators that put many frames onto one picture share.
import { InputError } from "../../core/errors.ts";
import type { Frame, Header, Shape } from "../../core/frame.ts";
import { depthOf } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import { richestFormat } from "../../core/pixel_format.ts";
import { type Clip, type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { Run } from "../../engine/run.ts";
import type { Colour } from "../colour/parse.ts";
import { channelsFor, filledFrame } from "../colour/samples.ts";

/** The headers of a clip that has at least one frame. */
export function headersOf(clip: Clip): Header[] {
  if (clip.length === 0) throw new InputError("expected at least one frame, got none");
  return clip.items.map((plan) => plan.header!);
}

/** The greatest of some numbers, however many they are. */
export function greatest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

/** A picture of one colour that can hold any of some frames, with the metadata of the first. */
export function canvasFor(
  run: Run,
  headers: readonly Header[],
  { width, height }: Pick<Shape, "width" | "height">,
  background: Colour,
  { opaque = false }: { readonly opaque?: boolean } = {},
): Frame {
  checkSize(width, height, run.limits);
  const format = richestFormat(headers), { depth: _, ...meta } = headers[0].meta;
  const channels = channelsFor(opaque ? { channels: format.channels > 2 ? 3 : 1 } : format, background);
  const header = { width, height, channels, type: format.type, meta },
    depth = Math.max(8, greatest(headers.map(depthOf)));
  return filledFrame(depth === depthOf(header) ? header : { ...header, meta: { ...meta, depth } }, background);
}

/** Does some work on frames in a run of its own, with the options that they were opened with. */
export async function inOwnRun<Result>(
  input: FramesLike,
  work: (run: Run, frames: Frames) => Promise<Result>,
): Promise<Result> {
  const frames = toFrames(input);
  using run = new Run(frames.options);
  return await work(run, frames);
}
