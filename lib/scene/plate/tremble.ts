// Leaves in a light wind are never calm, and are stillest at the ends of their swing. The middle of it looks right.
import type { Size } from "../../core/geometry.ts";
import { sceneKernels } from "../../kernels/scene/mod.ts";
import { colourGap, type Sketch } from "../sketch.ts";

/** The share of the frames in which something may pass before a trembling place. */
const MOST_HIDDEN = 0.25;

/** Whether nearly every frame has the usual colour of a cell's centre among those of its centre and corners. */
export function staysInPlace(
  sketches: readonly Sketch[],
  usual: Sketch,
  centre: number,
  corners: readonly number[],
  alike: number,
): boolean {
  let hidden = 0;
  for (const sketch of sketches) {
    if (sketch[centre * 4 + 3] === 0) continue;
    let contrast = 0;
    for (const corner of corners) contrast = Math.max(contrast, colourGap(sketch, centre, sketch, corner));
    if (colourGap(sketch, centre, usual, centre) > alike + contrast) hidden++;
  }
  return hidden < MOST_HIDDEN * sketches.length;
}

/** The range of colours that each pixel of a sketch takes if it moves by up to so many pixels, about one at most. */
export function rangeWithin(sketch: Sketch, { width, height }: Size, pixels: number): [low: Sketch, high: Sketch] {
  const low = new Uint8Array(sketch.length), high = low.slice();
  sceneKernels.colourRange(sketch, width, height, low, high);
  for (const bound of [low, high]) {
    const clamped = new Uint8ClampedArray(bound.buffer);
    for (let i = 0; i < bound.length; i++) clamped[i] = sketch[i] + 4 * pixels * (bound[i] - sketch[i]);
  }
  return [low, high];
}
