// CMYK by a press's profile. Frames hold RGB, so inks are turned into sRGB as they are read, and made as they are written.
import { modelOfProfile, NAMED_SPACES, retagged } from "../core/colour_space.ts";
import { FormatError } from "../core/errors.ts";
import { createFrame, type Frame } from "../core/frame.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { loadLittleCms, type Transform, transformOf } from "./little_cms.ts";
import { profileOf } from "./write_profile.ts";

/** From four inks to sRGB; `undefined`, with a warning, if the profile is of no use. */
export async function inksToSrgb(
  profile: Uint8Array,
  type: "u8" | "u16",
  warn: (message: string) => void,
): Promise<Transform | undefined> {
  await loadLittleCms();
  const transform = transformOf(profile, profileOf(NAMED_SPACES.srgb), type);
  if (!transform) warn("its CMYK profile is damaged, so its inks become RGB by plain arithmetic");
  return transform;
}

/** The four inks of an RGB frame that has an `inkProfile`, which becomes their profile. LittleCMS must be loaded. */
export function separated(given: Frame): Frame {
  const frame = convertFrame(given, { channels: 3, type: given.type === "u8" ? "u8" : "u16" });
  const { inkProfile, ...meta } = frame.meta;
  const own = modelOfProfile(meta.icc) === "RGB " ? meta.icc! : profileOf(meta.colours ?? NAMED_SPACES.srgb);
  const transform = transformOf(own, inkProfile!, frame.type);
  if (!transform) throw new FormatError("the CMYK profile is damaged, or cannot make inks");
  const inks = createFrame({ ...frame, channels: 4 }, retagged(meta, { icc: inkProfile }));
  transform(frame.data, inks.data);
  return inks;
}
