import {
  channelWeights,
  defineFoldMode,
  FADE,
  fadeAt,
  HighestScore,
  type Mode,
  type Planes,
  type Slice,
  SOURCE_FORMAT,
  sourceSample,
  toSample,
  WEIGHTS,
} from "../lib/plugin_api.ts";

/** Blends each pixel's winning frame, where it has one, into the picture. */
function layWinners(
  slice: Slice,
  winners: Int32Array,
  fade: number,
  { picture, source }: Planes,
  offset: number,
): void {
  const { data, stride, pixels, channels, type, first } = slice;
  for (let p = 0; p < pixels; p++) {
    if (winners[p] < 0) continue;
    for (let i = p * channels, from = winners[p] * stride; i < (p + 1) * channels; i++) {
      picture[i] = fade === 1 ? data[from + i] : toSample(picture[i] + (data[from + i] - picture[i]) * fade, type);
    }
    if (source) source[p] = sourceSample(first + winners[p], offset);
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
      const add = (slice: Slice, planes: Planes): void => {
        const best = planes.best as Float32Array;
        if (slice.first === 0) best.fill(-Infinity);
        if (!fade) return layWinners(slice, highest.raise(slice, best), 1, planes, job.offset);
        // A faded frame lets the earlier winners show through, so each has to be laid down in its turn.
        for (let f = 0; f < slice.count; f++) {
          const one = { ...slice, first: slice.first + f, count: 1, data: slice.data.subarray(f * slice.stride) };
          layWinners(one, highest.raise(one, best), fadeAt(fade, one.first, job), planes, job.offset);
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
