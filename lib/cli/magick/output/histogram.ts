// The charts of `histogram:`.
import { createFrame, type Frame } from "../../../core/frame.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import { Frames } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { planOfFrame } from "../../../engine/plan.ts";
import { setDepth } from "../../../operators/lists/depth.ts";
import type { Command } from "../options/option.ts";

/** Text has room for all the bits that were computed, so only a `-depth` rounds them. */
export function atSetDepth({ settings: { depth } }: Command, frames: Frames): Frames {
  return depth === undefined ? frames : setDepth(frames, { depth });
}

const HISTOGRAM_SIZE = { width: 256, height: 200 };

/** A bar for each level of red, green and blue, with the list of colours as its comment. */
export async function histogramOf(frame: Frame, digits: number): Promise<Frame> {
  const { levelCounts } = await import("../describe/census.ts"), { width, height } = HISTOGRAM_SIZE;
  const comment = (await import("../describe/pixel_facts.ts")).histogramText(frame, digits);
  const { name, format } = frame.meta, bytes = convertFrame(frame, { channels: 3, type: "u8" });
  const chart = createFrame({ width, height, channels: 3, type: "u8" }, { name, format, properties: { comment } });
  const counts = [0, 1, 2].map((channel) => levelCounts(bytes, channel));
  const most = Math.max(...counts.flatMap((levels) => [...levels]));
  for (const [channel, levels] of counts.entries()) {
    for (const [x, count] of levels.entries()) {
      const top = Math.max(0, Math.ceil(height * (1 - count / most) - 0.5));
      for (let y = top; y < height; y++) chart.data[3 * (y * width + x) + channel] = 255;
    }
  }
  return chart;
}

/** A chart for each image. */
export function histogramsOf(command: Command, frames: Frames): Frames {
  const { precision } = command.settings;
  return new Frames(
    async function* (run) {
      for await (const frame of readFrames(run, atSetDepth(command, frames))) {
        yield planOfFrame(await histogramOf(frame, precision));
      }
    },
    {},
    frames.length,
  );
}
