// From what the sensor gave to a picture: darks, flats and the colour mosaic.
import { Clip, type Frames } from "../../engine/frames.ts";
import type { ModeResult } from "../../engine/mode.ts";
import * as parameter from "../../engine/parameter.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import { BAYER_PATTERNS } from "../../planet/parameters.ts";
import { metaOfPlan } from "../labels.ts";
import { asStored } from "../open/upright.ts";
import { defineStage, type Stage } from "./stage.ts";

function stored(capture?: Frames): Frames | undefined {
  return capture instanceof Clip ? asStored(capture).clip : capture;
}

function isMosaic(plan: FramePlan): boolean {
  return metaOfPlan(plan).bayer !== undefined;
}

/** A stack of mosaics that lie as they did is a mosaic, as a master dark should be. */
function keepingMosaic({ header }: FramePlan): (result: ModeResult) => ModeResult {
  return ({ picture, ...rest }) => {
    const isAlike = picture.width === header?.width && picture.height === header.height && picture.channels === 1;
    return {
      ...rest,
      picture: isAlike ? { ...picture, meta: { ...picture.meta, bayer: header.meta.bayer } } : picture,
    };
  };
}

/** Calibrates the frames, and then turns mosaics into colour, since a warp would mix their sites. */
export const sensorStage: Stage = defineStage({
  name: "dark",
  parameters: {
    dark: parameter.input({ help: "Dark frames to subtract: a file, a folder or a quoted pattern" }),
    flat: parameter.input({ help: "Flat fields to divide by, against vignetting and dust" }),
    bias: parameter.input({ help: "Bias frames, or darks as short as the flats, to subtract from those" }),
    debayer: parameter.choice({
      choices: ["auto", "none", ...BAYER_PATTERNS],
      default: "auto",
      syntax: "auto|none|PATTERN",
      help: "The colour mosaic, such as RGGB; auto follows the file, and none keeps it grey",
    }),
  },
  async apply(run, frames, { dark, flat, bias, debayer: pattern }, mode, all) {
    if (mode.subtractsDark) {
      if (bias) run.warn(`--bias has no effect in the mode ${mode.name}`);
      return { frames };
    }
    const mosaics = (): Promise<typeof import("../../planet/frame/debayer.ts")> =>
      import("../../planet/frame/debayer.ts");
    const isNamed = pattern !== "auto" && pattern !== "none";
    if (isNamed) frames = (await mosaics()).markMosaic(frames, { pattern });
    if (dark || flat || bias) {
      const { calibrateFrames } = await import("../../sky/calibration.ts");
      frames = await calibrateFrames(run, frames, { dark: stored(dark), flat: stored(flat), bias: stored(bias) });
    }
    if (frames instanceof Clip && !isNamed && !frames.items.some(isMosaic)) return { frames };
    if (pattern === "none") {
      if (!(frames instanceof Clip)) return { frames };
      if (all.align === "none") return { frames, finish: keepingMosaic(frames.items[0]) };
      run.warn("aligning a mosaic mixes its colours for good; leave out --debayer none");
      return { frames };
    }
    const { definition } = (await mosaics()).debayer;
    return { frames: frames.mapPlans((plan) => isNamed || isMosaic(plan) ? withStep(plan, definition, {}) : plan) };
  },
});
