// When a video file's frames show, read from its packets without decoding them.
import { Child } from "../process.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, fileInput, OWN_CLOCK } from "./ffmpeg.ts";
import { tellsOfDamage } from "./video_log.ts";

/** What the packets say. Times are seconds from the start, and rise. */
export interface PacketList {
  /** Of the packets that are to be shown. */
  readonly times: readonly number[];
  /** Of those at which decoding can start. */
  readonly keyTimes: readonly number[];
  /** Whether each has a time of its own from the container, which a seek then does not change. */
  readonly timed: boolean;
  /** Whether each is sure to give one frame, so that the list is that of the frames. */
  readonly exact: boolean;
}

/** Containers that store the time of each packet. MPEG program streams and bare streams have ffmpeg guess. */
const TIMED_CONTAINERS = /^(mov|matroska|mpegts|avi|flv|asf|ivf|nut|mxf|yuv4mpegpipe)$/;
/** Of those, the ones in which a packet that is cut off shows only when it is decoded. */
const UNMEASURED_CONTAINERS = /^(mpegts|asf)$/;
/** Codecs that have no hidden or empty frames in packets of their own, as VP8, Theora and MPEG-4 part 2 have. */
const ONE_FRAME_A_PACKET =
  /^(h264|hevc|vp9|av1|mpeg[12]video|prores|dnxhd|cfhd|mjpeg|png|ffv1|huffyuv|utvideo|dvvideo|rawvideo)$/;
const GUESSED_TIMES = /Timestamps are unset|monoton|Invalid [DP]TS/i;

const KEY_FLAG = 1, CORRUPT_FLAG = 2, DISCARD_FLAG = 4;
/** Seconds by which a packet may be stored later than frames that it shows before. */
const REORDERING = 2;

async function* linesOf({ output }: Child): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for (let rest = "", chunk; (chunk = await output.takeSome(1 << 16)).length > 0;) {
    const lines = (rest + decoder.decode(chunk)).split("\n");
    rest = lines.pop()!;
    yield* lines;
  }
}

/** Seconds to the microsecond, as all of a video's times are kept. */
export function roundedTime(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e6;
}

/** Whether each time is later than the one before. */
export function isRising(times: readonly number[]): boolean {
  return times.every((time, at) => time > (times[at - 1] ?? -Infinity));
}

/** Lists the packets from about `start` to about `end`. A file that ffmpeg cannot read gives an empty list. */
export async function listPackets(path: string, start: number, end: number, signal?: AbortSignal): Promise<PacketList> {
  let container = "", codec = "", tick = 0, guessed = false, damaged = false, firstKey: number | undefined;
  const onLine = (line: string): boolean => {
    container ||= /^\[info\] Input #0, (\w+)/.exec(line)?.[1] ?? "";
    guessed ||= GUESSED_TIMES.test(line);
    damaged ||= tellsOfDamage(line);
    return false;
  };
  const words = [
    ...ffmpegPreamble("info"),
    ...OWN_CLOCK,
    ...start > 0 ? ["-ss", start.toFixed(6)] : [],
    ...fileInput(path),
    ...["-map", "0:V:0", "-c", "copy", "-copyinkf", "-flush_packets", "0", "-f", "framecrc", "pipe:1"],
  ];
  const times: number[] = [], keyTimes: number[] = [];
  {
    await using child = new Child("ffmpeg", words, { advice: FFMPEG_ADVICE, signal, onLine });
    for await (const line of linesOf(child)) {
      const clock = /^#tb 0: (\d+)\/(\d+)/.exec(line);
      if (clock) tick = Number(clock[1]) / Number(clock[2]);
      codec ||= /^#codec_id 0: (\w+)/.exec(line)?.[1] ?? "";
      if (line.startsWith("#")) continue;
      const pts = Number(line.split(",")[2]), time = roundedTime(pts * tick);
      const flags = Number(/ F=(0x\w+)/.exec(line)?.[1] ?? KEY_FLAG);
      guessed ||= !Number.isSafeInteger(pts);
      if (guessed || time > end + REORDERING) break;
      damaged ||= (flags & CORRUPT_FLAG) !== 0;
      if (flags & KEY_FLAG) keyTimes.push(time);
      if (!(flags & DISCARD_FLAG)) times.push(time);
      firstKey ??= flags & KEY_FLAG ? time : Infinity;
    }
  }
  signal?.throwIfAborted();
  times.sort((a, b) => a - b);
  const timed = !guessed && TIMED_CONTAINERS.test(container) && isRising(times) && isRising(keyTimes);
  // Frames before the first key frame need others that the file does not hold.
  const decodes = times.length > 0 && (start > 0 || times[0] >= firstKey!) && !damaged;
  const exact = timed && decodes && ONE_FRAME_A_PACKET.test(codec) && !UNMEASURED_CONTAINERS.test(container);
  return { times, keyTimes, timed, exact };
}
