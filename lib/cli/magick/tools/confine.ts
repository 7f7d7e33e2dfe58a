// `-region` and `-mask`: an operator's steps are wrapped, so that they touch only a part of each image.
import { UsageError } from "../../../core/errors.ts";
import { shareFrame } from "../../../core/frame.ts";
import type { Rectangle } from "../../../core/metadata.ts";
import { Clip } from "../../../engine/frames.ts";
import type { FramePlan, Step } from "../../../engine/plan.ts";
import { confine, joined } from "../../../operators/composing/confine.ts";
import { clipRectangle } from "../../../operators/geometry/canvas.ts";
import { crop } from "../../../operators/geometry/crop.ts";
import { imageOf } from "../image.ts";
import { regionOf } from "../parse/geometry.ts";
import type { Command, Image } from "../options/option.ts";
import type { Settings } from "../settings.ts";

/** An image, and its region as the operators so far have left it. */
interface Opened {
  readonly region: Settings["region"];
  readonly whole: Clip;
  readonly area: Rectangle | undefined;
  /** The steps that only make the part. A change of tones may put others among them, to work in 16 bits. */
  readonly cutting: readonly Step[];
  readonly part: FramePlan;
}

/** By the step that puts the region back. Operators in a row work on one part, which may shrink and grow again. */
const stillOpen = new WeakMap<Step, Opened>();

function openRegion({ clip, header }: Image, { region, gravity, mask }: Settings): Opened | undefined {
  const last = clip.items[0].steps.at(-1), earlier = last && stillOpen.get(last);
  if (earlier?.part.header && earlier.region === region && mask === undefined) return earlier;
  const area = region && clipRectangle(regionOf(region, header, gravity), header);
  if (area === null) return undefined;
  const [part] = (area ? crop(clip, area) : clip).items;
  return { region, whole: clip, area, cutting: part.steps, part };
}

/** The same change, kept to the current region and mask. */
export async function confined(
  command: Command,
  change: (image: Image) => Clip | Promise<Clip>,
): Promise<(image: Image) => Promise<Clip>> {
  const { settings } = command;
  const mask = settings.mask === undefined ? undefined : shareFrame(await command.readFrame(settings.mask));
  return async (image) => {
    const opened = openRegion(image, settings);
    if (!opened) return image.clip;
    const { whole, area, cutting, part: before } = opened;
    const changed = await change(imageOf(command, before, image.index, new Clip([before]), settings));
    if (changed.items.some((plan) => plan.source !== before.source)) {
      throw new UsageError("it cannot be kept to a region or mask; end that with +region or +mask");
    }
    return new Clip(changed.items.map((part) => {
      const [plan] = confine(whole, { steps: part.steps.filter((step) => !cutting.includes(step)), area, mask }).items;
      if (!area || mask || !part.header) return plan;
      stillOpen.set(plan.steps.at(-1)!, { ...opened, part });
      return { ...plan, header: joined(whole.items[0].header!, part.header) };
    }));
  };
}
