// Brings a capture's frames to one shape, calibrated and with a true mosaic pattern.
import { colourChannels, type Shape } from "../../core/frame.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import type { Clip } from "../../engine/frames.ts";
import { inFormat, makeUniform } from "../../engine/uniform.ts";
import { calibrate, type CalibrationFrames } from "../frame/calibrate.ts";
import { markMosaic } from "../frame/debayer.ts";
import { fillGaps } from "../frame/filters.ts";

/** The frames to stack, and the size and colours of their stack. */
export function readyCapture(
  given: Clip,
  mosaic: BayerPattern | "auto" | "none",
  calibration: CalibrationFrames,
): { clip: Clip; shape: Shape } {
  const uniform = makeUniform(given), { shape } = uniform;
  let clip = mosaic === "auto" ? uniform.clip : markMosaic(uniform.clip, mosaic === "none" ? {} : { pattern: mosaic });
  if (calibration.dark || calibration.flat) {
    // In floats, the noise that a dark takes below zero still averages out.
    const floats = clip.mapPlans((plan) => inFormat(plan, { channels: plan.header!.channels, type: "f32" }));
    clip = calibrate(floats, calibration);
  }
  if (shape.type === "f32") clip = fillGaps(clip);
  const hasMosaic = clip.items.some(({ header }) => header!.meta.bayer);
  return { clip, shape: { ...shape, channels: hasMosaic ? 3 : colourChannels(shape) } };
}
