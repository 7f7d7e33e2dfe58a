// Brings a capture's frames to one shape, calibrated and with a true mosaic pattern.
import { colourChannels, type Shape } from "../../core/frame.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { inFormat, makeUniform } from "../../engine/uniform.ts";
import { calibrate, type CalibrationFrames } from "../../operators/calibration/calibrate.ts";
import { fillGaps } from "../../operators/calibration/fill_gaps.ts";
import { markMosaic } from "../frame/debayer.ts";
import { findScene, type Scene } from "./scene.ts";

/** The frames to stack, the size and colours of their stack, and what they show. */
export interface ReadyCapture {
  readonly clip: Clip;
  readonly shape: Shape;
  readonly scene: Scene;
}

type Mosaic = BayerPattern | "auto" | "none";

function prepared(
  given: Clip,
  mosaic: Mosaic,
  calibration: CalibrationFrames,
): Omit<ReadyCapture, "scene"> {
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

/** Prepares a capture and looks at it; twice, if it turns out to be a mosaic. */
export async function readyCapture(
  run: Run,
  given: Clip,
  wanted: { readonly debayer: Mosaic; readonly target: Scene["target"] | "auto" },
  calibration: CalibrationFrames,
): Promise<ReadyCapture> {
  const ready = prepared(given, wanted.debayer, calibration), scene = await findScene(run, ready.clip, wanted.target);
  if (wanted.debayer !== "auto" || !scene.mosaic) return { ...ready, scene };
  const swapped = scene.mosaic.replace(/[RB]/g, (colour) => colour === "R" ? "B" : "R");
  run.warn(
    `the frames are taken for a mosaic, ${scene.mosaic}; if red and blue are swapped, set debayer to ${swapped}`,
  );
  return await readyCapture(run, given, { ...wanted, debayer: scene.mosaic }, calibration);
}
