import type { Samples } from "../../core/frame.ts";

/** The last entry of a table of levels, which is indexed by the square root of light. */
export const TONE_STEPS = 65535;

const f = Math.fround;

/** What a pixel's light is multiplied by: 1 up to the knee, then Reinhard's curve, which nears white and never clips. */
export function toneGain(brightest: number, knee: number): number {
  if (!(brightest > knee)) return 1;
  const room = f(1 - knee), excess = f(brightest - knee);
  return f(f(knee + f(f(room * excess) / f(excess + room))) / brightest);
}

/**
 * Converts pixels where they lie: to light by `lights`, through a matrix of three `columns` of four numbers,
 * under the tone curve unless `knee` is 0, and back by `levels`. Alpha stays.
 */
export function convert(
  samples: Samples,
  pixels: number,
  channels: number,
  lights: Float32Array,
  columns: Float32Array,
  levels: Uint16Array,
  knee: number,
): void {
  const step = channels < 3 ? 0 : 1, mixed = new Float32Array(3);
  for (let i = 0; i < pixels * channels; i += channels) {
    const red = lights[samples[i]], green = lights[samples[i + step]], blue = lights[samples[i + 2 * step]];
    for (let c = 0; c < 3; c++) {
      mixed[c] = f(f(red * columns[c]) + f(green * columns[4 + c])) + f(blue * columns[8 + c]);
    }
    const gain = knee > 0 ? toneGain(Math.max(mixed[0], mixed[1], mixed[2]), f(knee)) : 1;
    for (let c = 0; c <= 2 * step; c++) {
      const root = f(Math.sqrt(Math.max(0, Math.min(1, f(mixed[c] * gain)))));
      samples[i + c] = levels[Math.trunc(f(f(root * TONE_STEPS) + 0.5))];
    }
  }
}
