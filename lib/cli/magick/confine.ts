// `-region` and `-mask`: an operator's steps are wrapped, so that they touch only a part of each image.
import { UsageError } from "../../core/errors.ts";
import { shareFrame } from "../../core/frame.ts";
import { Clip } from "../../engine/frames.ts";
import { confine } from "../../operators/composing/confine.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import type { Command } from "./command.ts";
import { regionOf } from "./geometry.ts";
import { imageOf } from "./image_list.ts";
import type { Image } from "./option.ts";

/** The same change, kept to the current region and mask. */
export async function confined(
  command: Command,
  change: (image: Image) => Clip | Promise<Clip>,
): Promise<(image: Image) => Promise<Clip>> {
  const { settings } = command;
  const mask = settings.mask === undefined ? undefined : shareFrame(await command.readFrame(settings.mask));
  return async ({ clip, header, index }) => {
    const area = settings.region && clipRectangle(regionOf(settings.region, header, settings.gravity), header);
    if (area === null) return clip;
    const part = area ? crop(clip, area) : clip, [before] = part.items;
    const changed = await change(imageOf(command, before, index, part, settings));
    if (changed.items.some((plan) => plan.source !== before.source)) {
      throw new UsageError("it cannot be kept to a region or mask; end that with +region or +mask");
    }
    return new Clip(
      changed.items.map(({ steps }) => confine(clip, { steps: steps.slice(before.steps.length), area, mask }).items[0]),
    );
  };
}
