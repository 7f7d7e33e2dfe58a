import type { Frame } from "../../core/frame.ts";
import type { Frames, FramesLike } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { composeInto } from "../composing/composite.ts";
import { type Gravity, place } from "../composing/gravity.ts";
import { canvasFor, greatest, headersOf, inOwnRun } from "./canvas.ts";

/** How frames are joined. */
export interface AppendOptions {
  /** From top to bottom, which is the default, or from left to right. */
  readonly direction?: "down" | "across";
  /** Which way the smaller ones are pushed; `northwest` by default. */
  readonly gravity?: Gravity;
  /** The colour beside and between them; white by default. */
  readonly background?: ColourLike;
  /** Pixels between each two. Below 0 they overlap. */
  readonly gap?: number;
}

/** {@linkcode append} within a run. */
export async function appendWithin(run: Run, frames: Frames, options: AppendOptions): Promise<Frame> {
  const { gravity, background = "white", gap = 0 } = options, across = options.direction === "across";
  const clip = await toClip(run, frames), headers = headersOf(clip), colour = parseColour(background);
  const [along, beside] = across ? ["width", "height"] as const : ["height", "width"] as const;
  const length = headers.reduce((sum, header) => sum + header[along] + gap, -gap);
  const breadth = greatest(headers.map((header) => header[beside]));
  const size = across ? { width: length, height: breadth } : { width: breadth, height: length };
  const shows = gap > 0 || headers.some((header) => header[beside] < breadth);
  const canvas = canvasFor(run, headers, size, shows ? colour : [0, 0, 0, 1]);
  let position = 0;
  for await (const frame of readFrames(run, clip)) {
    const { x, y } = place(size, frame, gravity);
    composeInto(canvas, frame, across ? position : x, across ? y : position, { compose: gap < 0 ? "over" : "copy" });
    position += frame[along] + gap;
  }
  return canvas;
}

/**
 * Joins frames into one picture.
 *
 * ```ts
 * import { append, open, step } from "../../../mod.ts";
 *
 * const strip = await append(step(await open("demo:"), 12), { direction: "across", gap: 4 });
 * console.log(strip.width, strip.height);
 * ```
 */
export function append(frames: FramesLike, options: AppendOptions = {}): Promise<Frame> {
  return inOwnRun(frames, (run, all) => appendWithin(run, all, options));
}
