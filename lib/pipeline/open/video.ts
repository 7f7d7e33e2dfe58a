// Plans for the frames of a video.
import { memorySource } from "../../core/bytes.ts";
import { blame, InputError } from "../../core/errors.ts";
import { SAMPLE_BYTES, viewSamples } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Frames } from "../../engine/frames.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import { damagedFrameCodec, planarCodec } from "../../host/delegates/mod.ts";
import { readVideo, type VideoFrame } from "../../host/delegates/video_in.ts";
import { PipeReader } from "../../host/pipe.ts";
import { videoBrightness, videoPlaces } from "../labels.ts";
import { contextOf, type Reading } from "./reading.ts";

const BRIGHTNESS_SAMPLES = 1021;

/** The mean of samples from all over a frame, from 0 to 1. Of 16 bits, the high byte is enough. */
function brightnessOf({ shape, bytes, planar }: VideoFrame): number {
  const sampleBytes = SAMPLE_BYTES[shape.type], pixelBytes = planar ? 1 : shape.channels * sampleBytes;
  const within = (planar || shape.channels < 3 ? 1 : 2) * sampleBytes - 1, pixels = shape.width * shape.height;
  let sum = 0;
  for (let i = 0; i < BRIGHTNESS_SAMPLES; i++) {
    sum += bytes[Math.floor(i * pixels / BRIGHTNESS_SAMPLES) * pixelBytes + within];
  }
  const mean = sum / BRIGHTNESS_SAMPLES;
  return planar && !planar.fullRange ? (mean - 16) / 219 : mean / 255;
}

function planOf({ shape, bytes, planar, damaged }: VideoFrame, meta: Metadata): FramePlan {
  if (damaged) {
    const source = { kind: "bytes", bytes: new Uint8Array(0), codec: damagedFrameCodec, locator: undefined } as const;
    return { source, labels: meta, steps: [], header: { ...shape, meta }, streams: true };
  }
  if (planar) {
    const source = { kind: "bytes", bytes, disposable: true, codec: planarCodec, locator: planar } as const;
    return { source, labels: meta, steps: [], header: { ...shape, meta }, streams: true };
  }
  const data = viewSamples(shape.type, bytes.buffer, 0, bytes.length / SAMPLE_BYTES[shape.type]);
  return planOfFrame({ ...shape, data, meta }, true);
}

/** The plans of a video's frames, as ffmpeg decodes them. */
export async function* plansOfVideo(
  reading: Reading,
  source: string | PipeReader,
  name: string,
  format: string,
): AsyncGenerator<FramePlan> {
  const { from, to } = reading;
  let index = 0;
  try {
    for await (const frame of readVideo(source, { ...contextOf(reading, name), from, to })) {
      const { time, delay } = frame, timing = { ...time !== undefined && { time }, ...delay && { delay } };
      const plan = planOf(frame, { ...timing, name, format, index: index++ });
      videoBrightness.set(plan.source, brightnessOf(frame));
      if (typeof source === "string" && time !== undefined) videoPlaces.set(plan.source, { path: source, time });
      yield plan;
    }
    const stretch = `${from ? ` from ${from} s on` : ""}${to === undefined ? "" : ` before ${to} s`}`;
    if (index === 0) throw new InputError(`the video has no frame${stretch}`);
  } catch (error) {
    throw blame(error, name);
  }
}

/** The frames of a video file or of its bytes, which are decoded anew each time they are read. */
export function framesOfVideo(reading: Reading, place: string | Uint8Array, name: string, format: string): Frames {
  const source = (): string | PipeReader =>
    typeof place === "string" ? place : PipeReader.ofSource(memorySource(place));
  return new Frames((run) => plansOfVideo({ ...reading, run }, source(), name, format));
}
