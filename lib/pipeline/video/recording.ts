// The timing and the sound that a trail video takes over from its frames.
import type { Metadata } from "../../core/metadata.ts";
import type { Clip, Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { metaOfPlan } from "../labels.ts";

/** The seconds between frames that have no times, such as photographs. Video is written at this rate too. */
const USUAL_DELAY = 1 / 25;
/** Times count as evenly spaced if none is further off than this share of a frame. Containers round them to 1 ms. */
const UNEVEN_SHARE = 0.1;

const HOLDS_SOUND = /^(mp4|mov|mkv|webm|avi|mpeg|mts|video)$/;

/** When the frames of a clip show. */
export interface Timing {
  /** The mean of the seconds from one frame to the next. */
  readonly delay: number;
  /** What tells the writer of a video about one frame's time and sound. */
  labelsAt(position: number): Metadata;
}

/** The file that all of some frames come from, if it is one video. */
function videoFileOf(input: Frames): string | undefined {
  const paths = new Set(
    (input as Partial<Clip>).items?.map(({ source }) => source.kind === "video" ? source.video.path : undefined),
  );
  return paths.size === 1 ? [...paths][0] : undefined;
}

/** The timing of a clip that was made of `input` by trimming. Without `sounds`, none is asked for. */
export function timingOf(run: Run, input: Frames, { items }: Clip, sounds: boolean): Timing {
  const metas = items.map(metaOfPlan), times = metas.map(({ time }) => time ?? NaN), stated = metas[0].delay;
  const path = videoFileOf(input), isTimed = times.every((time, i) => time > (times[i - 1] ?? -Infinity));
  const isFromVideo = metas.some(({ format = "" }) => HOLDS_SOUND.test(format));
  if (sounds && isFromVideo && !(path && isTimed)) {
    run.warn("the trail video is silent, since sound is kept only from one video file, read in order");
  }
  if (!isTimed) return { delay: stated || USUAL_DELAY, labelsAt: (position) => ({ delay: metas[position].delay }) };
  const fits = (delay: number): boolean =>
    times.every((time, i) => Math.abs(time - times[0] - i * delay) < UNEVEN_SHARE * delay);
  const delay = stated && fits(stated) ? stated : (times.at(-1)! - times[0]) / (times.length - 1) || USUAL_DELAY;
  const recording = { isUneven: !fits(delay), sound: sounds ? path : undefined };
  return {
    delay,
    labelsAt: (position) => ({
      time: times[position],
      delay,
      recording,
    }),
  };
}
