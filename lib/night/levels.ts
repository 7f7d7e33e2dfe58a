import { colourChannels, type Frame, SAMPLE_RANGE } from "../core/frame.ts";

/** A frame's brightness: the mean of each pixel's colours, from 0 to 255 at any depth. */
export function levelsOf(frame: Frame): Float32Array {
  const { data, channels } = frame, levels = new Float32Array(frame.width * frame.height);
  const step = colourChannels(frame) === 3 ? 1 : 0, scale = 255 / 3 / SAMPLE_RANGE[frame.type];
  for (let p = 0, i = 0; p < levels.length; p++, i += channels) {
    levels[p] = (data[i] + data[i + step] + data[i + 2 * step]) * scale;
  }
  return levels;
}
