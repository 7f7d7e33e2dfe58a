import { type ColourTags, modelOfProfile, NAMED_SPACES } from "../../core/colour_space.ts";
import { UsageError } from "../../core/errors.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import type { ColourSpaceName } from "../../core/metadata.ts";
import { convertColoursOperator } from "../../engine/colours.ts";
import { type Clip, type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { withStep } from "../../engine/plan.ts";

function tagsOf(space: ColourSpaceName | Uint8Array): ColourTags {
  if (space instanceof Uint8Array) {
    if (/^(RGB |GRAY)$/.test(modelOfProfile(space) ?? "")) return { icc: space };
    throw new UsageError("inColourSpace: expected an ICC profile for RGB or grey, got other bytes");
  }
  if (Object.hasOwn(NAMED_SPACES, space)) return space === "srgb" ? {} : { colours: NAMED_SPACES[space] };
  throw new UsageError(
    `inColourSpace: expected a profile or one of ${Object.keys(NAMED_SPACES).join(", ")}, got ${space}`,
  );
}

function refuse(reason: string): never {
  throw new UsageError(reason);
}

/**
 * Converts a frame to a named colour space or to that of an ICC profile. In `"srgb"`, any screen can show it.
 *
 * ```ts
 * import { colourSpaceOf, inColourSpace, open } from "../../../mod.ts";
 *
 * const wide = await inColourSpace(await (await open("demo:")).at(0), "display-p3");
 * console.log(colourSpaceOf(wide).name);
 * ```
 */
export function inColourSpace(frame: Frame, space: ColourSpaceName | Uint8Array): Promise<Frame>;
/** Converts every frame of a clip, lazily. */
export function inColourSpace(clip: Clip | readonly Frame[], space: ColourSpaceName | Uint8Array): Clip;
/** Converts every frame of a sequence, lazily. */
export function inColourSpace(frames: FramesLike, space: ColourSpaceName | Uint8Array): Frames;
export function inColourSpace(input: Frame | FramesLike, space: ColourSpaceName | Uint8Array): Promise<Frame> | Frames {
  const tags = tagsOf(space), { load, apply } = convertColoursOperator;
  if (isFrame(input)) return Promise.resolve(load!(input, tags, refuse)).then(() => apply(input, tags));
  return toFrames(input).mapPlans((plan) => withStep(plan, convertColoursOperator, tags));
}
