// ffmpeg's log, which says what the bare samples on its stdout are, and when each frame shows.
import { BT601, BT709, isHighDefinition, type VideoColours } from "../../codecs/common/yuv.ts";
import { hdrSpaceOf, spaceOfCodePoints } from "../../core/colour_space.ts";
import type { PixelFormat, Shape } from "../../core/frame.ts";
import type { RgbSpace } from "../../core/metadata.ts";
import { isFault } from "./ffmpeg.ts";

/** What the video stream in the file is like. */
export interface StreamTraits {
  readonly interlaced: boolean;
  /** Its colour space, unless that is sRGB. */
  readonly colours?: RgbSpace;
  /** The matrix to take, by ffmpeg's name, where the stream names none and ffmpeg's own guess of BT.601 is wrong. */
  readonly assumedMatrix?: string;
  /** Whether ffmpeg gives it a quarter turn. */
  readonly turned?: boolean;
  /** The decoder that it takes to get its alpha, which ffmpeg's own leaves out. */
  readonly alphaDecoder?: string;
  /** When it begins, in milliseconds since 1970. */
  readonly taken?: number;
  /** Seconds a frame, at its mean rate. */
  readonly delay?: number;
  /** Present if its samples need nothing but turning into RGB, and are of the kind that marey does that for. */
  readonly planar?: VideoColours;
}

/** The formats that ffmpeg may convert to. It picks the one that loses least. */
export const PACKED_FORMATS: Readonly<Record<string, PixelFormat>> = {
  rgb24: { channels: 3, type: "u8" },
  rgb48le: { channels: 3, type: "u16" },
  rgba: { channels: 4, type: "u8" },
  rgba64le: { channels: 4, type: "u16" },
  gray: { channels: 1, type: "u8" },
  gray16le: { channels: 1, type: "u16" },
};

/** ffmpeg's names for the code points that differ from sRGB's. */
const PRIMARIES: Readonly<Record<string, number>> = { unknown: 2, bt2020: 9, smpte428: 10, smpte431: 11, smpte432: 12 };
const TRANSFERS: Readonly<Record<string, number>> = {
  "linear": 8,
  "smpte2084": 16,
  "smpte428": 17,
  "arib-std-b67": 18,
};
const SHARES: Readonly<Record<string, VideoColours["shares"]>> = {
  bt709: BT709,
  bt470bg: BT601,
  smpte170m: BT601,
  unknown: BT601,
};

/** The log rounds the rates of NTSC, such as 30000/1001, to two places. */
function delayOf(line: string): number | undefined {
  const rate = Number(/, ([\d.]+) (fps|tbr)/.exec(line)?.[1]), ntsc = Math.round(rate) / 1.001;
  return rate > 0 ? 1 / (!Number.isInteger(rate) && Math.abs(rate - ntsc) < 0.006 ? ntsc : rate) : undefined;
}

/** Reads a line such as `… Video: h264 (High), yuv420p(tv, bt709, progressive), 1280x720 [SAR 1:1 DAR 16:9], …`. */
export function traitsOf(line: string): StreamTraits {
  const interlaced = /(top|bottom)( coded)? first/.test(line);
  const [, format = "", list, width, height] = /, (\w+)(?:\((.*?)\))?, (\d+)x(\d+)/.exec(line) ?? [],
    tags = list?.split(", ") ?? [];
  const named = tags.find((tag) => !/^(tv|pc|progressive|\d+ bpc)$|first/.test(tag))?.replaceAll("reserved", "unknown");
  // One name stands for all three if they are equal.
  const [matrix = "unknown", primaries = matrix, transfer = matrix] = named?.split("/") ?? [];
  const colours = spaceOfCodePoints(PRIMARIES[primaries] ?? 1, TRANSFERS[transfer] ?? 1);
  const usual = colours?.primaries === "rec2020"
    ? "bt2020"
    : isHighDefinition({ width: Number(width), height: Number(height) })
    ? "bt709"
    : undefined;
  const assumedMatrix = matrix === "unknown" && !format.startsWith("yuvj") ? usual : undefined;
  const square = [...line.matchAll(/SAR (\d+):(\d+)/g)].every(([, across, down]) => across === down);
  const isPlain = /^yuvj?420p$/.test(format) && square && !hdrSpaceOf({ colours }) && !interlaced;
  const shares = isPlain ? SHARES[assumedMatrix ?? matrix] : undefined;
  const planar = shares && { shares, fullRange: format === "yuvj420p" || tags.includes("pc") };
  return { interlaced, colours, assumedMatrix, delay: delayOf(line), planar };
}

/** The decoders that keep the alpha of WebM, by codec. */
const ALPHA_DECODERS: Readonly<Record<string, string>> = { vp8: "libvpx", vp9: "libvpx-vp9" };

/** What the log says of one frame. */
export interface LoggedFrame {
  /** Seconds from the start; NaN if it has no time. */
  readonly time: number;
  /** Whether the decoder has patched it up, or a frame that it is predicted from. */
  readonly damaged: boolean;
}

/** Damage that ffmpeg logs below the level of an error. */
const QUIET_DAMAGE = /\[(warning|info)\] .*(Packet corrupt|corrupt (input packet|decoded frame)|concealing \d+ DC)/;
const CUT_OFF = /partial file|ended prematurely/;

/** Errors that spoil no frame: of two frames in one tick of the mean rate, and of H.264 that starts at an open GOP. */
const HARMLESS = /non monotonically increasing dts to muxer|mmco: unref short failure/;

/** Whether a line of the log tells of damage in the file. */
export function tellsOfDamage(line: string): boolean {
  return (isFault(line) && !HARMLESS.test(line)) || QUIET_DAMAGE.test(line);
}

/** The filter that logs each frame that is sent, and one for those that are decoded, where not all are sent. */
export const SENT_LOGGER = "showinfo=checksum=0", DECODED_LOGGER = "showinfo@decoded=checksum=0";

/**
 * Has the decoder log each frame's time. From ffmpeg 7 it runs ahead of the filters on a thread of its own, so only
 * that time tells which frame a complaint is about.
 */
export const STAMPING: readonly string[] = ["-debug_ts"];
const STAMP = /decoder -> pts:(-?\d+) .* time_base:(\d+)\/(\d+)/;
/** The other lines that this brings, about eight for each frame. */
const STAMP_OF_ANOTHER_STEP = /^(\[[^\]]*\] )+(demuxer\S*|decoder|filter\S*|encoder|muxer) (->|<-) /;
/** Seconds within which a frame has the same time in the decoder and in a filter. */
const ROUNDING = 1e-6;

const FRAME = /n: *(\d+) pts: *(\S+) .* fmt:(\w+) .* s:(\d+)x(\d+) /;

type Logger = "decoded" | "sent";

/** Follows the log of one start of ffmpeg. */
export class VideoLog {
  traits?: StreamTraits;
  /** That of the first frame, with 4:2:0 counted as RGB; ffmpeg brings any later change back to it. */
  shape?: Shape;
  /** The first line that tells of damage. */
  damage?: string;
  /** Seconds that the file lasts, by its header. */
  duration?: number;
  /** When the first key frame shows that {@linkcode DECODED_LOGGER} has seen. */
  firstKeyTime?: number;
  /** The times of the damaged frames among those. */
  readonly #damagedTimes = new Set<number>();
  readonly #frames: LoggedFrame[] = [];
  readonly #seeks: boolean;
  /** The video's, while the lines are about its stream. */
  #codec?: string;
  /** The video is the stream of pictures with the least number, which ffmpeg 9 does not always list first. */
  #below = Infinity;
  #taken?: number;
  #nextIsPatched = false;
  #referenceIsPatched = false;
  /** The times of patched frames on their way to the filters; absent with an ffmpeg that does not stamp them so. */
  #patchedTimes?: number[];
  #nextStampIsPatched = false;
  readonly #counts = { decoded: 0, sent: 0 };
  readonly #ticks = { decoded: 0, sent: 0 };
  #ended = false;
  #wake = (): void => {};

  /** `seeks` says that ffmpeg starts within the video. */
  constructor(seeks = false) {
    this.#seeks = seeks;
  }

  #noteStamp(line: string): void {
    this.#nextStampIsPatched ||= line.includes("corrupt decoded frame");
    const [, pts, numerator, denominator] = STAMP.exec(line)?.map(Number) ?? [];
    if (pts === undefined) return;
    this.#patchedTimes ??= [];
    if (this.#nextStampIsPatched) this.#patchedTimes.push(pts * numerator / denominator);
    this.#nextStampIsPatched = false;
  }

  /** Whether the decoder has patched this frame, or one that has been dropped since the last. */
  #takePatch(time: number): boolean {
    if (!this.#patchedTimes) return this.#nextIsPatched;
    const due = this.#patchedTimes.filter((patched) => patched <= time + ROUNDING);
    this.#patchedTimes = this.#patchedTimes.filter((patched) => !due.includes(patched));
    const isFirst = this.#counts.decoded + this.#counts.sent === 0;
    return due.some((patched) => !(this.#seeks && isFirst) || patched >= time - ROUNDING);
  }

  #noteDamage(line: string): void {
    // The decoder complains of what it skips on its way to a key frame.
    if (this.#seeks && !this.shape && this.firstKeyTime === undefined && !CUT_OFF.test(line)) return;
    if (tellsOfDamage(line)) this.damage ??= line;
    this.#nextIsPatched ||= line.includes("corrupt decoded frame");
  }

  /** Damage lasts until the next key frame, unless it is in a B frame. */
  #isDamaged(frameLine: string, time: number): boolean {
    const patched = this.#takePatch(time);
    this.#nextIsPatched = false;
    if (/ iskey:1| type:I/.test(frameLine)) this.#referenceIsPatched = false;
    if (patched && !frameLine.includes(" type:B")) this.#referenceIsPatched = true;
    return patched || this.#referenceIsPatched;
  }

  /** The description of the stream, and the lines of metadata above and below it. */
  #noteStream(line: string): void {
    const [, time] = /^\[info\]\s+creation_time *: (\S+)/.exec(line) ?? [];
    // A camera without a clock writes the first second of 1904 or 1970.
    if (Date.parse(time) > 864e5) this.#taken ??= Date.parse(time);
    if (/^\[info\]\s+(Stream|Output) #/.test(line)) {
      const [, number, codec] = /Stream #0:(\d+)\S*: Video: (?!.*attached pic)(\w+)/.exec(line) ?? [];
      if (line.includes("Output #")) this.#below = 0;
      this.#codec = Number(number) < this.#below ? codec : undefined;
      if (!this.#codec) return;
      this.#below = Number(number);
      this.traits = { ...traitsOf(line), taken: this.#taken };
    } else if (this.#codec && /rotation of -?(90|270)\b/.test(line)) this.traits = { ...this.traits!, turned: true };
    else if (this.#codec && /\salpha_mode *: 1/i.test(line) && this.#codec in ALPHA_DECODERS) {
      this.traits = { ...this.traits!, planar: undefined, alphaDecoder: ALPHA_DECODERS[this.#codec] };
    }
  }

  /** Takes a line, and says whether it is a complaint. */
  readonly onLine = (line: string): boolean => {
    this.#noteStamp(line);
    if (STAMP_OF_ANOTHER_STEP.test(line)) return false;
    this.#noteStream(line);
    const [, hours, minutes, seconds] = /^\[info\]\s+Duration: (\d+):(\d+):([\d.]+)/.exec(line)?.map(Number) ?? [];
    if (seconds !== undefined) this.duration ??= (hours * 60 + minutes) * 60 + seconds;
    const logger = this.#loggerOf(line);
    if (logger) this.#noteFrame(logger, line);
    else this.#noteDamage(line);
    return !logger && isFault(line);
  };

  /** A line that lands within another thread's loses its tag. The count of frames then tells whose it is. */
  #loggerOf(line: string): Logger | undefined {
    if (line.startsWith("[Parsed_showinfo")) return "sent";
    if (/^\[(showinfo@)?decoded @/.test(line)) return "decoded";
    const [, count] = FRAME.exec(line) ?? [];
    const loggers: Logger[] = this.#ticks.decoded ? ["decoded", "sent"] : this.#ticks.sent ? ["sent"] : [];
    return loggers.find((logger) => this.#counts[logger] === Number(count));
  }

  #noteFrame(logger: Logger, line: string): void {
    const clock = /config in time_base: (\d+)\/(\d+)/.exec(line);
    if (clock) this.#ticks[logger] = Number(clock[1]) / Number(clock[2]);
    const [, count, pts, format, width, height] = FRAME.exec(line) ?? [];
    if (pts === undefined) return;
    const time = Number(pts) * this.#ticks[logger];
    const isSecondSight = logger === "sent" && this.#ticks.decoded > 0;
    const damaged = isSecondSight ? this.#damagedTimes.delete(time) : this.#isDamaged(line, time);
    this.#counts[logger] = Number(count) + 1;
    if (logger === "decoded") {
      if (line.includes(" iskey:1")) this.firstKeyTime ??= time;
      if (damaged) this.#damagedTimes.add(time);
      return;
    }
    // DV names its field order only in its frames.
    if (!this.shape && this.traits && / i:[TB] /.test(line)) {
      this.traits = { ...this.traits, interlaced: true, planar: undefined };
    }
    this.shape ??= { width: Number(width), height: Number(height), ...PACKED_FORMATS[format] ?? PACKED_FORMATS.rgb24 };
    this.#frames.push({ time, damaged });
    this.#wake();
  }

  /** There will be no more lines. */
  end(): void {
    this.#ended = true;
    this.#wake();
  }

  /** The next frame; `undefined` after the last. */
  async nextFrame(): Promise<LoggedFrame | undefined> {
    while (this.#frames.length === 0 && !this.#ended) await new Promise<void>((resolve) => this.#wake = resolve);
    return this.#frames.shift();
  }
}
