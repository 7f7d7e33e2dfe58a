// Conversions between spaces that are a curve and a matrix, and the tone mapping of HDR.
import { colourChannels, type PixelFormat, SAMPLE_RANGE, type Samples } from "../core/frame.ts";
import { chain, IDENTITY, invert, type Matrix } from "../core/matrix.ts";
import { Arena } from "../kernels/arena.ts";
import { colourKernels } from "../kernels/colour/mod.ts";
import { TONE_STEPS, toneGain } from "../kernels/colour/plain.ts";
import { samePrimaries, type Shaper } from "./shaper.ts";

/**
 * The light up to which HDR is left as it is, where its reference white is 1. That keeps faces and most of a scene.
 * White itself then shows as 231 of 255, and 1000 cd/m² as 251.
 */
const KNEE = 0.6;
/** Few enough to stay in the cache. */
const BATCH_PIXELS = 1 << 13;

function onFloats(from: Shaper, to: Shaper, matrix: Matrix, format: PixelFormat): (samples: Samples) => void {
  const colours = colourChannels(format), step = colours === 3 ? 1 : 0, light = [0, 0, 0], { toLight } = from.curve;
  return (samples) => {
    for (let i = 0; i < samples.length; i += format.channels) {
      const red = toLight(samples[i]), green = toLight(samples[i + step]), blue = toLight(samples[i + 2 * step]);
      for (let c = 0; c < 3; c++) light[c] = matrix[3 * c] * red + matrix[3 * c + 1] * green + matrix[3 * c + 2] * blue;
      const gain = from.isHdr ? toneGain(Math.max(light[0], light[1], light[2]), KNEE) : 1;
      for (let c = 0; c < colours; c++) samples[i + c] = to.curve.fromLight!(light[c] * gain);
    }
  };
}

/** A function that converts samples where they lie, and leaves alpha alone. Colours outside the new gamut are clipped. */
export function shaperConversion(from: Shaper, to: Shaper, format: PixelFormat): (samples: Samples) => void {
  const { channels, type } = format, range = SAMPLE_RANGE[type];
  const matrix = channels < 3 || samePrimaries(from, to) ? IDENTITY : chain(invert(to.toXyz), from.toXyz);
  if (type === "f32") return onFloats(from, to, matrix, format);
  const lights = new Float32Array(range + 1).map((_, level) => from.curve.toLight(level / range));
  const levels = new Uint16Array(TONE_STEPS + 1)
    .map((_, step) => Math.round(range * Math.max(0, Math.min(1, to.curve.fromLight!((step / TONE_STEPS) ** 2)))));
  const columns = [0, 1, 2].flatMap((column) => [matrix[column], matrix[3 + column], matrix[6 + column], 0]);
  const kernel = type === "u8" ? colourKernels.convertBytes : colourKernels.convertWords, knee = from.isHdr ? KNEE : 0;
  return (samples) => {
    using arena = new Arena();
    const tables = [
      arena.copy(Float32Array, lights),
      arena.copy(Float32Array, columns),
      arena.copy(Uint16Array, levels),
    ] as const;
    const batch = arena.samples(type, BATCH_PIXELS * channels);
    for (let at = 0; at < samples.length; at += batch.length) {
      const part = samples.subarray(at, at + batch.length);
      batch.set(part);
      kernel(batch, part.length / channels, channels, ...tables, knee);
      part.set(batch.subarray(0, part.length));
    }
  };
}
