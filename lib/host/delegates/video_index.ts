// The frames that a video file holds: how many, what they are like, and when each shows.
import { fileSource } from "../files.ts";
import { type Approach, isWithin, readVideo, type VideoFormat, type VideoRequest, warnIfCutOff } from "./video_in.ts";
import { isRising, listPackets, type PacketList } from "./video_packets.ts";

/** What it takes to find any frame of a video file again. */
export interface VideoIndex {
  readonly path: string;
  /** The file's length when it was indexed. */
  readonly fileSize: number;
  readonly format: VideoFormat;
  readonly approach: Approach;
  /** When each frame shows, NaN if it has no time. They are all the frames from the file's start, unless it `seeks`. */
  readonly times: readonly number[];
  /** Whether ffmpeg can be sent to a key frame, and then gives each frame the same time as it does from the start. */
  readonly seeks: boolean;
  /** When the key frames show. */
  readonly keyTimes: readonly number[];
}

/** Seconds before `--from` at which the index starts. Nearly every video has a key frame in so long a time. */
const LEAD_IN = 20;
/** All that is read of a frame of which only the time matters. */
const CORNER = { x: 0, y: 0, width: 2, height: 2 };

/** The packets around the wanted stretch, with a key frame before it. */
async function packetsFor(path: string, { from = 0, to = Infinity, signal }: VideoRequest): Promise<PacketList> {
  if (from > LEAD_IN) {
    const packets = await listPackets(path, from - LEAD_IN, to, signal);
    if (packets.timed && packets.keyTimes[0] < from) return packets;
  }
  return await listPackets(path, 0, to, signal);
}

async function firstFrame(path: string, request: VideoRequest): Promise<VideoFormat & { approach: Approach } | void> {
  for await (const frame of readVideo(path, { ...request, from: undefined, to: undefined })) {
    const { shape, planar, delay, colours, taken, approach } = frame;
    return { shape, planar, delay, colours, taken, approach };
  }
}

/** Indexes the wanted stretch of a video: by its packets if they can be trusted, else by decoding it. */
export async function indexVideo(path: string, request: VideoRequest): Promise<VideoIndex | undefined> {
  const fileSize = fileSource(path).size;
  const [probed, listed] = await Promise.allSettled([firstFrame(path, request), packetsFor(path, request)]);
  if (probed.status === "rejected") throw probed.reason;
  if (listed.status === "rejected") throw listed.reason;
  if (!probed.value) return undefined;
  const { approach, ...format } = probed.value, packets = listed.value, { keyTimes } = packets;
  const known = { path, fileSize, format, approach, keyTimes };
  // The two fields of a frame may each have a packet.
  if (packets.exact && !approach.converts?.interlaced) {
    warnIfCutOff(path, request);
    return { ...known, times: packets.times, seeks: true };
  }
  const decodedTimes = (from: number, ownClock: boolean): Promise<number[]> => {
    const framing = { whole: format.shape, area: CORNER };
    const frames = readVideo(path, { ...request, from: Math.max(0, from), framing, ownClock }, approach);
    return Array.fromAsync(frames, ({ time }) => time ?? NaN);
  };
  if (packets.timed) {
    const times = await decodedTimes((request.from ?? 0) - LEAD_IN, true), stored = new Set(packets.times);
    const agree = times.every((time) => stored.has(time) || !isWithin(time, request));
    if (agree && isRising(times)) return { ...known, times, seeks: true };
  }
  return { ...known, times: await decodedTimes(0, false), seeks: false };
}
