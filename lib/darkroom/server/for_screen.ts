import type { Frame } from "../../core/frame.ts";

/** A frame in the colours that the screen shows. */
export async function forScreen(frame: Frame): Promise<Frame> {
  return frame.meta.colourSpace ? (await import("../../operators/tone/colour_space.ts")).displayable(frame) : frame;
}
