// Frames that each have their own time reach ffmpeg as uncompressed Matroska, since raw video has only a rate.
import type { WriteSettings } from "../../core/codec.ts";
import type { Header } from "../../core/frame.ts";
import { runProgram } from "../process.ts";
import { FFMPEG_ADVICE } from "./ffmpeg.ts";
import type { Sound } from "./video_sound.ts";

/** Follows the times of a recording's frames as they are written. */
export class Clock {
  readonly isUneven: boolean;
  /** The sound that belongs to the frames so far. */
  sound?: Sound;
  #last?: { readonly time: number; readonly delay: number };
  #seconds = 0;

  /** A rate that was asked for replaces the recording's timing, and its sound would no longer fit. */
  constructor({ meta: { recording, time = 0 } }: Header, { fps }: WriteSettings) {
    this.isUneven = !fps && recording?.isUneven === true;
    if (!fps && recording?.sound) this.sound = { path: recording.sound, from: time, to: time };
  }

  /** The seconds from the first frame to the next one. If that was moved or reordered since, the sound is dropped. */
  tick({ meta: { time = NaN, delay = 0 } }: Header, warn?: (message: string) => void): number {
    const last = this.#last, step = last ? time - last.time : 0;
    const follows = !last || (this.isUneven ? step > 0 : Math.abs(step - last.delay) < last.delay / 2);
    if (this.sound && !follows) warn?.("the video is silent, since its frames do not follow each other as recorded");
    this.sound = this.sound && follows ? { ...this.sound, to: time + delay } : undefined;
    this.#last = { time, delay };
    return this.#seconds += follows ? step : last.delay;
  }
}

/** Whether a container, by ffmpeg's name for it, has a time for each frame. In the others, frames are repeated. */
export function holdsUnevenTimes(container: string): boolean {
  return /^(mp4|mov|matroska|webm)$/.test(container);
}

/** Matroska's numbers for its elements. */
const ID = {
  ebml: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  codec: 0x86,
  defaultDuration: 0x23e383,
  video: 0xe0,
  width: 0xb0,
  height: 0xba,
  fourCc: 0x2eb524,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
} as const;
const TICKS_A_SECOND = 1e6, OPEN_ENDED = 0xff;
/** Track 1, at the cluster's own time, as a key frame. */
const BLOCK_HEAD = [0x81, 0, 0, 0x80];

function bigEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, i) => Math.floor(value / 256 ** (length - 1 - i)) % 256);
}

function idBytes(id: number): number[] {
  return bigEndian(id, Math.ceil(id.toString(16).length / 2));
}

/** An element, of whose content `following` bytes are still to come. */
function element(id: number, content: readonly number[], following = 0): number[] {
  return [...idBytes(id), 1, ...bigEndian(content.length + following, 7), ...content];
}

const whole = (id: number, value: number): number[] => element(id, bigEndian(Math.round(value), 6));
const text = (id: number, value: string): number[] => element(id, [...new TextEncoder().encode(value)]);

/** What comes before all frames, which are 8-bit RGB or RGBA. */
export function streamHead({ width, height, meta: { delay = 0 } }: Header, channels: 3 | 4): Uint8Array {
  const video = [
    ...whole(ID.width, width),
    ...whole(ID.height, height),
    ...text(ID.fourCc, channels === 3 ? "RGB\x18" : "RGBA"),
  ];
  const track = [
    whole(ID.trackNumber, 1),
    whole(ID.trackType, 1),
    text(ID.codec, "V_UNCOMPRESSED"),
    whole(ID.defaultDuration, 1e9 * delay),
    element(ID.video, video),
  ];
  return Uint8Array.from([
    element(ID.ebml, text(ID.docType, "matroska")),
    [...idBytes(ID.segment), OPEN_ENDED],
    element(ID.info, whole(ID.timestampScale, 1e9 / TICKS_A_SECOND)),
    element(ID.tracks, element(ID.trackEntry, track.flat())),
  ].flat());
}

/** What comes before the bytes of a frame that shows at so many seconds. */
export function frameHead(seconds: number, bytes: number): Uint8Array {
  const content = [...whole(ID.timestamp, seconds * TICKS_A_SECOND), ...element(ID.simpleBlock, BLOCK_HEAD, bytes)];
  return Uint8Array.from(element(ID.cluster, content, bytes));
}

/** The arguments that have ffmpeg keep those times. Their option was renamed in version 5.1. */
export async function keepingTimes(): Promise<string[]> {
  const help = new TextDecoder().decode(
    await runProgram("ffmpeg", ["-hide_banner", "-h", "long"], { advice: FFMPEG_ADVICE }),
  );
  return [help.includes("-fps_mode") ? "-fps_mode" : "-vsync", "passthrough", "-enc_time_base", "1:90000"];
}
