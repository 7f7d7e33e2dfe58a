import {
  channelWeights,
  defineFoldMode,
  FADE,
  fadeAt,
  HighestScore,
  type Mode,
  type Planes,
  type Samples,
  type Slice,
  SOURCE_FORMAT,
  sourceSample,
  toSample,
  WEIGHTS,
} from "../lib/plugin_api.ts";

/** Blends the pixels that a slice of one frame has won into the picture. */
function blendWinners(
  { data, pixels, channels, type }: Slice,
  winners: Int32Array,
  fade: number,
  picture: Samples,
): void {
  for (let p = 0; p < pixels; p++) {
    for (let i = p * channels; winners[p] >= 0 && i < (p + 1) * channels; i++) {
      picture[i] = toSample(picture[i] + (data[i] - picture[i]) * fade, type);
    }
  }
}

function extremeMode(name: string, summary: string, direction: 1 | -1): Mode {
  return defineFoldMode({
    name,
    summary,
    offers: ["source"],
    ignoresOrientation: true,
    parameters: { weights: WEIGHTS, fade: FADE },
    planes: ({ wanted }) => ({
      best: { channels: 1, type: "f32" },
      ...wanted.includes("source") && { source: SOURCE_FORMAT },
    }),
    needsCount: ({ fade }) => fade?.origin === "rel",
    start(job) {
      const { weights, fade } = job.options;
      const highest = new HighestScore(
        job,
        channelWeights(weights, job.shape.channels).map((weight) => weight * direction),
      );
      const lay = (slice: Slice, { best, picture, source }: Planes, strength: number): void => {
        const winners = highest.raise(slice, best as Float32Array);
        if (strength === 1) highest.copyWinners(slice, picture);
        else blendWinners(slice, winners, strength, picture);
        for (let p = 0; source && p < slice.pixels; p++) {
          if (winners[p] >= 0) source[p] = sourceSample(slice.first + winners[p], job.offset);
        }
      };
      const add = (slice: Slice, planes: Planes): void => {
        if (slice.first === 0) planes.best.fill(-Infinity);
        if (!fade) return lay(slice, planes, 1);
        // A faded frame lets the earlier winners show through, so each has to be laid down in its turn.
        for (let f = 0; f < slice.count; f++) {
          const one = { ...slice, first: slice.first + f, count: 1, data: slice.data.subarray(f * slice.stride) };
          lay(one, planes, fadeAt(fade, one.first, job));
        }
      };
      return { add };
    },
  });
}

/** Keeps the whole brightest pixel, not each channel's maximum. */
export const lighter: Mode = extremeMode("lighter", "Keeps each pixel from the frame where it is brightest", 1);

/** Keeps the whole darkest pixel, not each channel's minimum. */
export const darker: Mode = extremeMode("darker", "Keeps each pixel from the frame where it is darkest", -1);
