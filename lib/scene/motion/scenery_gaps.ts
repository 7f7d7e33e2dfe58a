// How unlike each superpixel is to what other frames show at the same place of the scenery.
import type { Size } from "../../core/geometry.ts";
import type { Matrix } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
import { Arena } from "../../kernels/arena.ts";
import { linkKernels, SUMS } from "../../kernels/links/mod.ts";
import type { Sketch } from "../sketch.ts";
import type { LabelledSketch } from "./steps.ts";

/** Another frame, with the camera's motion from the judged one to it. */
export interface Witness {
  readonly sketch: Sketch;
  readonly camera: Matrix;
}

/** A frame, and those to compare it with. */
export interface GapJob {
  readonly size: Size;
  readonly count: number;
  readonly frame: LabelledSketch;
  readonly witnesses: readonly Witness[];
}

/** How a frame compares with its witnesses. Each array has a value for each superpixel, for each witness in turn. */
export interface SceneryGaps {
  /** The difference in levels, or -1 where the witness does not show the place. */
  readonly gaps: Float32Array;
  /** What is left of it if the frame may show the place in shade. */
  readonly shadedGaps: Float32Array;
}

/** What a difference of texture counts for, next to one of mean colour. Parallax changes the texture far more. */
const TEXTURE_SHARE = 0.3;
/** Shade leaves at least this share of the light, in the levels of a picture. */
const DEEPEST_SHADE = 0.3;

/** The difference between a superpixel and a witness whose colours are multiplied by `light`. */
function gapAt(sums: Int32Array, i: number, light: number): number {
  const share = 1 / sums[i + 3], red = (sums[i] - light * sums[i + 4]) * share;
  const green = (sums[i + 1] - light * sums[i + 5]) * share, blue = (sums[i + 2] - light * sums[i + 6]) * share;
  const squares = (sums[i + 8] + light * light * sums[i + 9] - 2 * light * sums[i + 10]) * share;
  return Math.abs(red + green + blue) / 3 + Math.abs(red - green) + Math.abs(blue - green) +
    TEXTURE_SHARE * Math.sqrt(Math.max(0, squares));
}

function storeGaps(sums: Int32Array, gaps: Float32Array, shadedGaps: Float32Array): void {
  for (let label = 0, i = 0; i < sums.length; label++, i += SUMS) {
    if (sums[i + 3] === 0) continue;
    const light = (sums[i] + sums[i + 1] + sums[i + 2] + 1) / (sums[i + 4] + sums[i + 5] + sums[i + 6] + 1);
    gaps[label] = gapAt(sums, i, 1);
    shadedGaps[label] = gapAt(sums, i, clamp(light, DEEPEST_SHADE, 1));
  }
}

/** Compares a frame with its witnesses. */
export function sceneryGaps({ size: { width, height }, count, frame, witnesses }: GapJob): SceneryGaps {
  using arena = new Arena();
  const own = arena.copy(Uint8Array, frame.sketch), labels = arena.copy(Uint16Array, frame.labels);
  const sums = arena.take(Int32Array, SUMS * count);
  const gaps = new Float32Array(count * witnesses.length).fill(-1), shadedGaps = gaps.slice();
  witnesses.forEach(({ sketch, camera }, k) => {
    linkKernels.sumAgainst(own, labels, sketch, width, height, Float64Array.from(camera), sums.fill(0));
    storeGaps(sums, gaps.subarray(k * count), shadedGaps.subarray(k * count));
  });
  return { gaps, shadedGaps };
}
