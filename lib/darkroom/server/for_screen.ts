import type { Frame } from "../../core/frame.ts";

/** A frame as grey or RGB, whatever its colour model. */
export async function displayable(frame: Frame): Promise<Frame> {
  return frame.meta.colourSpace ? (await import("../../operators/tone/colour_space.ts")).displayable(frame) : frame;
}

/** A frame in sRGB. A profile that cannot be applied is passed over, as a browser does. */
export async function forScreen(given: Frame): Promise<Frame> {
  const frame = await displayable(given);
  if (!frame.meta.icc && !frame.meta.colours) return frame;
  const { inColourSpace } = await import("../../operators/colour/profiles.ts");
  return await inColourSpace(frame, "srgb").catch(() => frame);
}
