// Plans for the frames of a video that is read in order.
import { memorySource } from "../../core/bytes.ts";
import { hdrSpaceOf } from "../../core/colour_space.ts";
import { blame, InputError } from "../../core/errors.ts";
import { SAMPLE_BYTES, viewSamples } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Frames } from "../../engine/frames.ts";
import type { DecodedFrame, FramePlan, StreamLength } from "../../engine/plan.ts";
import { damagedFrameCodec, hdrFrameCodec, planarCodec } from "../../host/delegates/mod.ts";
import { isWithin, readVideo, type VideoFrame } from "../../host/delegates/video_in.ts";
import { listPackets } from "../../host/delegates/video_packets.ts";
import { PipeReader } from "../../host/pipe.ts";
import { refuseProgram } from "../untrusted.ts";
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

/** What stands for a frame that the decoder has spoilt or left out. Reading it fails. */
export function damagedFrame(): DecodedFrame {
  return { source: { kind: "bytes", bytes: new Uint8Array(0), codec: damagedFrameCodec, locator: undefined } };
}

/** A frame that ffmpeg has sent, as a source. */
export function decodedFrameOf(frame: VideoFrame, meta: Metadata): DecodedFrame {
  const { shape, bytes, planar, colours, damaged } = frame, brightness = brightnessOf(frame);
  if (damaged) return { ...damagedFrame(), brightness };
  if (planar) {
    return { source: { kind: "bytes", bytes, disposable: true, codec: planarCodec, locator: planar }, brightness };
  }
  if (hdrSpaceOf({ colours })) {
    const locator = { ...shape, meta: { colours } };
    return { source: { kind: "bytes", bytes, disposable: true, codec: hdrFrameCodec, locator }, brightness };
  }
  const data = viewSamples(shape.type, bytes.buffer, 0, bytes.length / SAMPLE_BYTES[shape.type]);
  return { source: { kind: "pixels", frame: { ...shape, data, meta }, disposable: true }, brightness };
}

/** The metadata of the frame that has an index among those that are read of a video. */
export function labelsOfFrame(
  { time, delay, colours, taken }: Pick<VideoFrame, "time" | "delay" | "colours" | "taken">,
  name: string,
  format: string,
  index: number,
): Metadata {
  return {
    ...time !== undefined && { time },
    ...delay && { delay },
    ...colours && !hdrSpaceOf({ colours }) && { colours },
    ...taken && { taken: taken + Math.round(1000 * (time ?? 0)) },
    name,
    format,
    index,
  };
}

/** The error for a stretch of a video that holds no frame. */
export function noFrameError({ from, to }: Reading): InputError {
  const stretch = `${from ? ` from ${from} s on` : ""}${to === undefined ? "" : ` before ${to} s`}`;
  return new InputError(`the video has no frame${stretch}`);
}

function lengthOf(path: string, { duration, delay }: VideoFrame, reading: Reading): StreamLength | undefined {
  const { from = 0, to = Infinity, run } = reading;
  if (!duration || !delay) return undefined;
  const likely = Math.max(1, Math.round((Math.min(duration, to) - from) / delay));
  const count = async (): Promise<number> => {
    const { times, timed } = await listPackets(path, 0, to, run.signal);
    return timed ? Math.min(likely, times.filter((time) => isWithin(time, reading)).length) : likely;
  };
  return { likely, count };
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
    refuseProgram(reading.run.options, format);
    for await (const frame of readVideo(source, { ...contextOf(reading, name), from, to })) {
      const meta = labelsOfFrame(frame, name, format, index++);
      const streamLength = typeof source === "string" ? lengthOf(source, frame, reading) : undefined;
      const header = { ...frame.shape, meta };
      yield { ...decodedFrameOf(frame, meta), labels: meta, steps: [], header, streams: true, streamLength };
    }
    if (index === 0) throw noFrameError(reading);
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
