import { UsageError } from "../../core/errors.ts";
import type { Layer } from "../../core/layer.ts";
import type { Rectangle } from "../../core/metadata.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { moveBox, whole } from "../../vision/rectangles.ts";
import { defineStage, type Stage } from "./stage.ts";

/** A result within an area of its picture: with its side pictures, its layers and the boxes of its poses. */
export async function cropResult(run: Run, result: ModeResult, asked: Rectangle): Promise<ModeResult> {
  const [{ clipRectangle }, { crop }] = await Promise.all([
    import("../../operators/geometry/canvas.ts"),
    import("../../operators/geometry/crop.ts"),
  ]);
  const { picture, pictures, layers } = result, area = clipRectangle(asked, picture);
  if (!area) throw new UsageError(`--crop: the area lies outside the ${picture.width}x${picture.height} picture`);
  if (area.width < asked.width || area.height < asked.height) {
    run.warn(`--crop: the area reaches past the picture, so only ${area.width}x${area.height} of it are left`);
  }
  const within = (box: Rectangle): Rectangle | null => clipRectangle(moveBox(box, -area.x, -area.y), area);
  const part = (frame: Layer["frame"], box: Rectangle): Layer["frame"] => ({ ...crop(frame, box), meta: frame.meta });
  const cropLayer = (layer: Layer): Layer[] => {
    const place = within(moveBox(whole(layer.frame), layer.x, layer.y));
    if (!place) return [];
    const box = moveBox(place, area.x - layer.x, area.y - layer.y), { x, y } = place;
    return [{ ...layer, x, y, frame: part(layer.frame, box), mask: layer.mask && part(layer.mask, box) }];
  };
  const poseBoxes = (result.report?.poseBoxes as Rectangle[] | undefined)?.flatMap((box) => {
    const place = within(box);
    return place ? [{ ...box, ...place }] : [];
  });
  if (poseBoxes) run.report.poseBoxes = poseBoxes;
  return {
    ...result,
    picture: part(picture, area),
    pictures: pictures && Object.fromEntries(Object.entries(pictures).map(([name, side]) => [name, part(side, area)])),
    layers: layers?.flatMap(cropLayer),
    report: poseBoxes ? { ...result.report, poseBoxes } : result.report,
  };
}

/** Cuts a part out of the finished picture. It comes first among the stages, so that it finishes last. */
export const cropStage: Stage = defineStage({
  name: "crop",
  parameters: { crop: parameter.rectangle({ help: "Keep only this part of the finished picture" }) },
  apply: (run, frames, { crop }) => ({ frames, finish: crop && ((result) => cropResult(run, result, crop)) }),
});
