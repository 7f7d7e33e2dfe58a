// A clip as detectors see it: small copies of its frames, as the camera took them.
import type { Frame } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { chain, type Matrix, scaling, shifting } from "../core/matrix.ts";
import { indices, spread } from "../core/numbers.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames, readFrames } from "../engine/map.ts";
import type { Run } from "../engine/run.ts";
import { smallCopies } from "../operators/small_copies.ts";
import { untreated } from "../register/place.ts";
import { frameOfSketch, gainFor, type Sketch } from "./sketch.ts";
import { sketchFrame } from "./survey.ts";
import type { Footage } from "./types.ts";

/** The pixels of a small copy: 427×240. The detector's cues were weighed at this size. */
export const SMALL_PIXELS = 102_480;
/** A longer clip is sampled. Each frame takes about 1.3 MB while it is analysed. */
const MOST_FRAMES = 120;

/** Footage, with what the later steps need of its clip. */
export interface SourceFootage extends Footage {
  /** Every frame, at full size and not aligned. */
  readonly source: Clip;
  /** What takes the frames' samples to 8 bits. */
  readonly gain: number;
}

/** The size of the small copies. It depends only on the frames' proportions, unless they are smaller. */
export function smallSize({ width, height }: Size): Size {
  const scale = Math.min(1, Math.sqrt(SMALL_PIXELS / (width * height)));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** From the pixels of a picture to those of the same picture at another size. */
export function resizing(from: Size, to: Size): Matrix {
  return chain(shifting(-0.5, -0.5), scaling(to.width / from.width, to.height / from.height), shifting(0.5, 0.5));
}

/** The frames of a mode's clip as they were before alignment. */
export function sourceOf(clip: Clip): Clip {
  return clip.mapPlans((plan) => untreated(plan)[0]);
}

export function sketchOf({ data }: Frame): Sketch {
  return data as Sketch;
}

/** Small copies of some frames, in shared memory. */
export async function smallSketches(
  run: Run,
  { source, size, gain }: Pick<SourceFootage, "source" | "size" | "gain">,
  positions: readonly number[],
): Promise<Sketch[]> {
  const copies = smallCopies(run, source.pick(positions), size);
  return await Array.fromAsync(mapFrames(run, copies, sketchFrame, { grid: size, x: 0, y: 0, gain }));
}

/** The frames that are copied of a clip of some length. */
export function footagePositions(length: number): number[] {
  return spread(indices(length), MOST_FRAMES);
}

/** Reads small copies of a mode's clip. */
export async function readFootage(run: Run, clip: Clip): Promise<SourceFootage> {
  const source = sourceOf(clip), { width, height, type } = source.items[0].header!, size = smallSize({ width, height });
  const positions = footagePositions(source.length);
  let gain = 1;
  if (type !== "u8") {
    for await (const frame of readFrames(run, smallCopies(run, source.pick([source.length >> 1]), size))) {
      gain = gainFor(frame);
    }
  }
  const sketches = await smallSketches(run, { source, size, gain }, positions);
  const frames = sketches.map((sketch) => frameOfSketch(sketch, size));
  return { source, gain, size, fullSize: { width, height }, positions, frames };
}

/** Which of the footage's frames is nearest in time to one of the clip. */
export function nearestIndex({ positions }: Footage, position: number): number {
  const after = positions.findIndex((known) => known >= position);
  if (after < 0) return positions.length - 1;
  return after > 0 && position - positions[after - 1] < positions[after] - position ? after - 1 : after;
}
