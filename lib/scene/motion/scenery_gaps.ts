// How unlike each superpixel is to what other frames show at the same place of the scenery.
import type { Size } from "../../core/geometry.ts";
import type { Matrix } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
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

/** The sums that are kept for a superpixel: its three colours, the witness's, the squares and product of green, a count. */
const SUMS = 10;

function addUp({ size: { width, height }, frame }: GapJob, witness: Witness, sums: Float32Array): void {
  const { sketch: own, labels } = frame, { sketch: other, camera: m } = witness;
  for (let y = 0; y < height; y += 2) {
    for (let x = y >> 1 & 1, p = y * width + x; x < width; x += 2, p += 2) {
      const scale = 1 / (m[6] * x + m[7] * y + m[8]);
      const u = (m[0] * x + m[1] * y + m[2]) * scale + 0.5, v = (m[3] * x + m[4] * y + m[5]) * scale + 0.5;
      if (!(scale > 0 && u >= 0 && v >= 0 && u < width && v < height)) continue;
      const i = 4 * p,
        j = 4 * ((v | 0) * width + (u | 0)),
        o = SUMS * labels[p],
        green = own[i + 1],
        otherGreen = other[j + 1];
      sums[o] += own[i];
      sums[o + 1] += green;
      sums[o + 2] += own[i + 2];
      sums[o + 3] += other[j];
      sums[o + 4] += otherGreen;
      sums[o + 5] += other[j + 2];
      sums[o + 6] += green * green;
      sums[o + 7] += otherGreen * otherGreen;
      sums[o + 8] += green * otherGreen;
      sums[o + 9]++;
    }
  }
}

/** What a difference of texture counts for, next to one of mean colour. Parallax changes the texture far more. */
const TEXTURE_SHARE = 0.3;
/** Shade leaves at least this share of the light, in the levels of a picture. */
const DEEPEST_SHADE = 0.3;

/** The difference between a superpixel and a witness whose colours are multiplied by `light`. */
function gapAt(sums: Float32Array, i: number, light: number): number {
  const share = 1 / sums[i + 9], red = (sums[i] - light * sums[i + 3]) * share;
  const green = (sums[i + 1] - light * sums[i + 4]) * share, blue = (sums[i + 2] - light * sums[i + 5]) * share;
  const squares = (sums[i + 6] + light * light * sums[i + 7] - 2 * light * sums[i + 8]) * share;
  return Math.abs(red + green + blue) / 3 + Math.abs(red - green) + Math.abs(blue - green) +
    TEXTURE_SHARE * Math.sqrt(Math.max(0, squares));
}

/** Compares a frame with its witnesses. */
export function sceneryGaps(job: GapJob): SceneryGaps {
  const { count, witnesses } = job, sums = new Float32Array(SUMS * count);
  const gaps = new Float32Array(count * witnesses.length).fill(-1), shadedGaps = gaps.slice();
  witnesses.forEach((witness, k) => {
    addUp(job, witness, sums.fill(0));
    for (let label = 0, i = 0; label < count; label++, i += SUMS) {
      if (sums[i + 9] === 0) continue;
      const light = (sums[i] + sums[i + 1] + sums[i + 2] + 1) / (sums[i + 3] + sums[i + 4] + sums[i + 5] + 1);
      gaps[k * count + label] = gapAt(sums, i, 1);
      shadedGaps[k * count + label] = gapAt(sums, i, clamp(light, DEEPEST_SHADE, 1));
    }
  });
  return { gaps, shadedGaps };
}
