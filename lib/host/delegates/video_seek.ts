// Chosen frames of an indexed video. Each that ffmpeg sends is known by its time, so a seek that goes wrong is seen.
import { InputError } from "../../core/errors.ts";
import { fileSource } from "../files.ts";
import { Child } from "../process.ts";
import { FFMPEG_ADVICE, fileInput, OWN_CLOCK, tidyFault } from "./ffmpeg.ts";
import { type Framing, pictureFilters, temporalFilters } from "./video_filters.ts";
import { bytesOfFormat, decoderArguments, formatOf, type VideoFrame, type VideoRequest } from "./video_in.ts";
import type { VideoIndex } from "./video_index.ts";
import { DECODED_LOGGER, VideoLog } from "./video_log.ts";
import { isRising } from "./video_packets.ts";

/** Starting ffmpeg takes about as long as decoding so many pixels of H.264: 0.15 s. */
const START_PIXELS = 60e6;
/** The most stretches of frames in one `select` filter. At 70 characters each they fit Windows' command line. */
const MOST_SPANS = 400;
/** Seconds before a key frame to seek to, each tried once the one before has failed. The last is the file's start. */
const LEAD_INS = [0, 3, 30, Infinity];
/** Seconds by which two readings of one time may differ. */
const SAME_TIME = 1e-4;

/** The place of the last of some rising values that is at most `value`; -1 if there is none. */
function lastAtMost(values: readonly number[], value: number): number {
  let low = -1;
  for (let high = values.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Whether `t` lies in one of some rising spans, as a balanced tree, since ffmpeg limits an expression's depth. */
function withinAny(spans: readonly (readonly [number, number])[]): string {
  if (spans.length === 1) return `between(t,${spans[0].map((time) => time.toFixed(6))})`;
  const half = spans.length >> 1, [early, late] = [spans.slice(0, half), spans.slice(half)].map(withinAny);
  return `if(lt(t,${spans[half][0].toFixed(6)}),${early},${late})`;
}

/** Reads frames by their numbers in an index. */
export class VideoSeeker {
  readonly #index: VideoIndex;
  /** Whether a frame is known by its time. Otherwise all are sent, and counted. */
  readonly #timed: boolean;
  #failedSeeks = 0;

  constructor(index: VideoIndex) {
    this.#index = index;
    this.#timed = isRising(index.times);
  }

  /** The time of the key frame from which a frame is decoded. De-interlacing needs the frame before it too. */
  #keyTimeOf(number: number): number {
    const { times, keyTimes, approach } = this.#index, needed = approach.converts?.interlaced ? number - 1 : number;
    return keyTimes[lastAtMost(keyTimes, times[needed] ?? -Infinity)] ?? -Infinity;
  }

  /** Where to send ffmpeg for a frame; 0 is the start. */
  #seekTimeOf(number: number): number {
    const { seeks, times } = this.#index, time = this.#keyTimeOf(number) - LEAD_INS[this.#failedSeeks];
    return seeks && time > 0 && (number > 0 || times[0] > 1) ? time + SAME_TIME : 0;
  }

  /** The first of some frames, as far as one start of ffmpeg is the quickest way to them. */
  #nextLeg(numbers: readonly number[]): readonly number[] {
    const { times, format: { shape } } = this.#index, worthSkipping = START_PIXELS / (shape.width * shape.height);
    let spans = 1;
    const end = numbers.findIndex((number, at) => {
      if (at === 0 || number === numbers[at - 1] + 1) return false;
      return ++spans > MOST_SPANS || lastAtMost(times, this.#seekTimeOf(number)) - numbers[at - 1] > worthSkipping;
    });
    return end < 0 || !this.#timed ? numbers : numbers.slice(0, end);
  }

  #selection(numbers: readonly number[]): string[] {
    if (!this.#timed) return [];
    const { times } = this.#index, spans: [number, number][] = [];
    numbers.forEach((number, at) => {
      if (number !== numbers[at - 1] + 1) spans.push([times[number] - SAME_TIME, NaN]);
      spans.at(-1)![1] = times[number] + SAME_TIME;
    });
    return [`select='${withinAny(spans)}'`];
  }

  /** The number of the frame that shows at a time; -1 if the index has none. */
  #numberAt(time: number): number {
    const { times } = this.#index, number = lastAtMost(times, time + SAME_TIME);
    return times[number] >= time - SAME_TIME ? number : -1;
  }

  /** Yields frames from one start of ffmpeg. After a seek, it ends early at the first that it cannot vouch for. */
  async *#readLeg(
    numbers: readonly number[],
    framing: Framing,
    request: VideoRequest,
  ): AsyncGenerator<VideoFrame | undefined> {
    const { path, approach, format: whole, seeks } = this.#index, start = this.#seekTimeOf(numbers[0]);
    const seek = start > 0 ? ["-noaccurate_seek", "-ss", start.toFixed(6)] : [];
    const input = [...seeks ? OWN_CLOCK : [], ...seek, ...fileInput(path)];
    const choosing = [...temporalFilters(approach), DECODED_LOGGER, ...this.#selection(numbers)];
    const words = decoderArguments(input, [...choosing, ...pictureFilters(approach, framing)], request, approach);
    const log = new VideoLog(start > 0), { signal } = request;
    await using child = new Child("ffmpeg", words, { advice: FFMPEG_ADVICE, signal, onLine: log.onLine });
    child.ended.then(() => log.end());
    let done = 0;
    try {
      for (let sent = 0, shown; done < numbers.length && (shown = await log.nextFrame()); sent++) {
        const format = formatOf(log.shape!, whole, approach, framing), size = bytesOfFormat(format);
        const bytes = await child.output.take(size), number = this.#timed ? this.#numberAt(shown.time) : sent;
        if (bytes.length < size) break;
        if (number < 0) request.warn(`it has a frame that its index lacks, at ${shown.time.toFixed(3)} s; left out`);
        if (start > 0 && (number > numbers[done] || !(log.firstKeyTime! <= shown.time))) return;
        for (; numbers[done] < number; done++) yield undefined;
        if (numbers[done] !== number) continue;
        done++;
        yield { ...format, bytes, approach, damaged: shown.damaged };
      }
    } finally {
      if (log.damage && (start === 0 || done > 0)) request.warn(`the video is damaged: ${tidyFault(log.damage)}`);
    }
    signal?.throwIfAborted();
    if (done === numbers.length || start > 0) return;
    await child.succeeded(tidyFault);
    for (; done < numbers.length; done++) yield undefined;
  }

  /** Yields the frames of some rising numbers, and `undefined` for each that the decoder does not give. */
  async *read(
    numbers: readonly number[],
    view: Omit<Framing, "whole">,
    request: VideoRequest,
  ): AsyncGenerator<VideoFrame | undefined> {
    const { path, fileSize, format } = this.#index;
    // A recording may grow, which leaves its frames where they were.
    if (fileSource(path).size < fileSize) throw new InputError("the video has changed since it was opened");
    for (let done = 0; done < numbers.length;) {
      const leg = this.#nextLeg(numbers.slice(done)), end = done + leg.length;
      for await (const frame of this.#readLeg(leg, { ...view, whole: format.shape }, request)) {
        done++;
        yield frame;
      }
      if (done < end) this.#failedSeeks = Math.min(this.#failedSeeks + 1, LEAD_INS.length - 1);
    }
  }
}
