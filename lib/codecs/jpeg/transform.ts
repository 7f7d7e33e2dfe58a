import type { Frame } from "../../core/frame.ts";
import type { Arena } from "../../kernels/arena.ts";
import { ZIGZAG } from "../../kernels/dct_tables.ts";
import { jpegDecodeKernels } from "../../kernels/jpeg_decode/mod.ts";
import { FDCT_FACTORS, jpegEncodeKernels } from "../../kernels/jpeg_encode/mod.ts";
import type { Geometry } from "./geometry.ts";

function onItsSide(position: number): number {
  return (position & 7) * 8 + (position >> 3);
}

/** The zigzag order of the encoder's blocks, which lie on their side. */
export const ENCODER_ORDER: Uint8Array = ZIGZAG.map(onItsSide);

/** Makes the function that turns a row of units of an 8-bit grey or RGB frame into quantised coefficients. */
export function rowTransform(
  frame: Frame,
  geometry: Geometry,
  steps: readonly (readonly number[])[],
  arena: Arena,
): (row: number, coefficients: Int16Array) => void {
  const { width, height, channels, data } = frame, { unitHeight, planes } = geometry;
  const stride = planes[0].stride * 8, planeSize = stride * unitHeight;
  const pixels = arena.take(Uint8Array, width * channels * unitHeight), samples = arena.take(Uint8Array, 4 * planeSize);
  const factors = arena.take(Int16Array, FDCT_FACTORS.length + 64);
  factors.set(FDCT_FACTORS);
  const scales = steps.map((table) => arena.copy(Float32Array, table.map((_, i) => 2 ** -18 / table[onItsSide(i)])));

  return (row, coefficients) => {
    for (let y = 0; y < unitHeight; y++) {
      const from = Math.min(height - 1, row * unitHeight + y) * width * channels,
        line = data.subarray(from, from + width * channels);
      if (channels === 1) samples.set(line, y * stride);
      else pixels.set(line, y * width * channels);
    }
    if (channels === 3) jpegEncodeKernels.splitColours(pixels, width, unitHeight, samples, stride, planeSize);
    for (let end = width; width < stride && end < channels * planeSize; end += stride) {
      samples.fill(samples[end - 1], end, end + stride - width);
    }
    planes.forEach(({ spreadX, spreadY, down, stride: blocks, start }, c) => {
      let offset = c * planeSize;
      if (spreadX * spreadY > 1) {
        const full = samples.subarray(offset, offset + planeSize);
        jpegDecodeKernels.shrinkPlane(
          full,
          stride,
          stride,
          unitHeight,
          spreadX,
          spreadY,
          samples,
          offset = 3 * planeSize,
          blocks * 8,
        );
      }
      for (let y = 0; y < down; y++) {
        const [from, to] = [offset + y * blocks * 64, start + y * blocks * 64];
        jpegEncodeKernels.forwardDct(
          samples,
          from,
          blocks * 8,
          blocks,
          factors,
          scales[Math.min(c, 1)],
          coefficients,
          to,
        );
      }
    });
  };
}
