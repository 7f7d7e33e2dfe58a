// A video file as a clip: any frame can be read again, and none is decoded before it is wanted.
import { blame } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Clip } from "../../engine/frames.ts";
import type { DecodedFrame, SeekableVideo } from "../../engine/plan.ts";
import { isWithin } from "../../host/delegates/video_in.ts";
import { indexVideo } from "../../host/delegates/video_index.ts";
import { VideoSeeker } from "../../host/delegates/video_seek.ts";
import { contextOf, type Reading } from "./reading.ts";
import { damagedFrame, decodedFrameOf, labelsOfFrame, noFrameError } from "./video.ts";

/** The frames of a video file between `from` and `to`. */
export async function clipOfVideo(reading: Reading, path: string, name: string, format: string): Promise<Clip> {
  const { from, to } = reading, index = await indexVideo(path, { ...contextOf(reading, name), from, to });
  const numbers = index?.times.flatMap((time, number) => isWithin(time, reading) ? number : []) ?? [];
  if (!index || numbers.length === 0) throw noFrameError(reading);
  const { times, format: { shape, ...traits } } = index, seeker = new VideoSeeker(index);
  const labels = numbers.map((number, position): Metadata =>
    labelsOfFrame({ time: Number.isNaN(times[number]) ? undefined : times[number], ...traits }, name, format, position)
  );
  const video: SeekableVideo = {
    id: crypto.randomUUID(),
    path,
    length: numbers.length,
    shape,
    async *read(positions, { area, size }, { limits, signal, warn }): AsyncGenerator<DecodedFrame> {
      const request = { limits, signal, warn: (message: string): void => warn(`${name}: ${message}`) };
      let done = 0;
      try {
        for await (const frame of seeker.read(positions.map((at) => numbers[at]), { area, size }, request)) {
          const meta = labels[positions[done++]];
          yield frame ? decodedFrameOf(frame, meta) : damagedFrame();
        }
      } catch (error) {
        throw blame(error, name);
      }
    },
  };
  return new Clip(labels.map((meta, position) => ({
    source: { kind: "video", video, position },
    labels: meta,
    steps: [],
    header: { ...shape, meta },
    streams: true,
  })));
}
