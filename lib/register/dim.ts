import type { SampleType } from "../core/frame.ts";
import type { Plane } from "../vision/plane.ts";
import { quantile } from "../vision/statistics.ts";

/** A deep picture whose highlights stay under this share of its range is linear, or uses only its low bits. */
const DIM = 1 / 16;
const SAMPLES = 2000;

/** Some values from all over a plane. Steps of the golden ratio keep them off any one column. */
export function scatteredValues({ data }: Plane, count: number): Float32Array {
  return Float32Array.from({ length: count }, (_, i) => data[Math.floor(i * 0.6180339887 % 1 * data.length)]);
}

/** The brightness of a dim, deep frame, raised to what the thresholds for 8 bits expect. Any other stays as it is. */
export function brightened(plane: Plane, type: SampleType): Plane {
  if (type === "u8") return plane;
  const { data } = plane, highlights = quantile(scatteredValues(plane, SAMPLES), 0.99);
  if (!(highlights > 0 && highlights < DIM)) return plane;
  const gain = 0.25 / highlights;
  return { ...plane, data: data.map((value) => value * gain) };
}
