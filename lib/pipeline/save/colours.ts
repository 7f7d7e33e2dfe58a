// Every file says what its colours are, or gets them in sRGB.
import type { Codec } from "../../core/codec.ts";
import { type ColourTags, NAMED_SPACES } from "../../core/colour_space.ts";
import { UsageError } from "../../core/errors.ts";
import { type ColourRoom, convertColoursOperator, fitColoursOperator, fitsRoom } from "../../engine/colours.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import type { Encoding } from "../../engine/write.ts";

/** GIF has a place for a profile too, but hardly a viewer looks there. */
const ANY_PROFILE = /^(jpeg|a?png|tiff(64)?|miff|ps[db]|ora|layers)$/, RGB_PROFILE = /^(png\d+|webp|bmp|heic|avif)$/;
const TAGGED_VIDEO = /^(mp4|mov|mkv|webm)$/, VIDEO_SPACES: readonly string[] = ["display-p3", "rec2020"];

/** A plug-in's codec is given the profile, and decides for itself. */
function profilesOf({ name, home }: Codec): ColourRoom["profiles"] {
  return !home?.startsWith("marey:") || ANY_PROFILE.test(name) ? "any" : RGB_PROFILE.test(name) ? "rgb" : "none";
}

/** Whether one file of a format has one profile for all its frames. */
export function sharesProfile(codec: Codec): boolean {
  return codec.encodeLayers !== undefined || /^(a?png|webp)$/.test(codec.name);
}

/** Refuses a colour space that the file could not state. */
export function checkColourSpace({ codec, settings: { colourSpace = "srgb" } }: Encoding, strip?: boolean): void {
  if (colourSpace === "srgb" || colourSpace === "keep") return;
  if (strip) throw new UsageError(`--colour-space ${colourSpace} needs the profile that --strip leaves out`);
  if (profilesOf(codec) !== "none" || (TAGGED_VIDEO.test(codec.name) && VIDEO_SPACES.includes(colourSpace))) return;
  throw new UsageError(
    `--colour-space: a ${codec.name} file cannot say that it is ${colourSpace}; use srgb, or a format such as TIFF`,
  );
}

/** The plan of a frame as a file is to get it. */
export function inFileColours(
  given: FramePlan,
  { codec, settings: { colourSpace } }: Encoding,
  strip?: boolean,
): FramePlan {
  const isKept = colourSpace === "keep", profiles = strip ? "none" : profilesOf(codec);
  if (isKept && profiles === "none") return given;
  const tags: ColourTags = !colourSpace || isKept || colourSpace === "srgb"
    ? {}
    : { colours: NAMED_SPACES[colourSpace] };
  const plan = colourSpace && !isKept ? withStep(given, convertColoursOperator, tags) : given;
  const declares = isKept || (tags.colours !== undefined && profiles === "none");
  const room = { profiles, declares, inks: /^(jpeg|tiff(64)?)$/.test(codec.name) };
  return plan.header && fitsRoom(plan.header, room) ? plan : withStep(plan, fitColoursOperator, room);
}
