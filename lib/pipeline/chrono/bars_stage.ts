// Black bars stay where they are while the scene moves, so on a canvas they would be stripes across it.
import type { Rectangle } from "../../core/metadata.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameters, Values } from "../../core/parameters.ts";
import { type Clip, Frames } from "../../engine/frames.ts";
import type { Mode } from "../../engine/mode.ts";
import { withStep } from "../../engine/plan.ts";
import { decodingPart } from "../../engine/reduced_decoding.ts";
import { toClip } from "../../engine/spool.ts";
import { makeUniform } from "../../engine/uniform.ts";
import { defineStage, type Stage } from "./stage.ts";

function wantsBarsGone(mode: Mode, all: Values<Parameters>): boolean {
  // Further frames for the mode, such as a mask, would no longer fit.
  const bringsFrames = Object.keys(mode.parameters ?? {}).some((name) => all[name] instanceof Frames);
  return mode.dropsBars ?? (all.align !== "none" && !bringsFrames);
}

async function cutTo(clip: Clip, area: Rectangle): Promise<Clip> {
  const { crop } = await import("../../operators/geometry/crop.ts");
  return clip.mapPlans((plan) => decodingPart(plan, area) ?? withStep(plan, crop.definition, area));
}

/** Cuts black bars off the frames. */
export const barsStage: Stage = defineStage({
  name: "bars",
  parameters: {
    keepBars: parameter.boolean({ default: false, help: "Keep black bars, which strobe, plate and --align cut off" }),
  },
  async apply(run, frames, { keepBars }, mode, all) {
    if (keepBars || !wantsBarsGone(mode, all)) return { frames };
    const clip = await toClip(run, frames), { findPictureArea } = await import("../../shots/bars.ts");
    const area = await findPictureArea(run, makeUniform(clip).clip);
    if (!area) return { frames: clip };
    run.report.bars = { picture: area };
    const { width, height } = clip.items[0].header!;
    return {
      frames: await cutTo(clip, area),
      excerpt: { origin: { x: area.x, y: area.y }, wholeSize: { width, height } },
    };
  },
});
