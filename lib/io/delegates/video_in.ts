// Video through ffmpeg. Bare samples come on its stdout; its log says what they are, and when each frame shows.
import { hasSignature } from "../../core/bytes.ts";
import { FormatError, ToolError } from "../../core/errors.ts";
import { type Frame, frameBytes, type PixelFormat, type Shape, viewSamples } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { PipeReader } from "../pipe.ts";
import { Child } from "../process.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, isFault, pipedInput, tidyFault } from "./ffmpeg.ts";

/** What to read of a video, and in whose name. */
export interface VideoRequest {
  /** Seconds from the start: frames from `from` on, and before `to`. */
  readonly from?: number;
  readonly to?: number;
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  warn(message: string): void;
}

/** What is learnt from a first start of ffmpeg, and put right by another. */
interface Approach {
  /** HDR is mapped to sRGB, unless ffmpeg lacks the filter for that. */
  readonly tones: "plain" | "mapped" | "unmappable";
  /** ffmpeg before 5.1 spells an option differently. */
  readonly old: boolean;
}

/** Playlists and lists of pictures are left out, since they would have ffmpeg open other files. */
const CONTAINERS = "mov,matroska,avi,mpeg,mpegts,mpegvideo,m4v,flv,asf,ogg,mxf,yuv4mpegpipe,h264,hevc,dv,ivf,nut,rm";

/** ffmpeg picks the one that loses least. */
const FORMATS: Readonly<Record<string, PixelFormat>> = {
  rgb24: { channels: 3, type: "u8" },
  rgb48le: { channels: 3, type: "u16" },
  rgba: { channels: 4, type: "u8" },
  rgba64le: { channels: 4, type: "u16" },
  gray: { channels: 1, type: "u8" },
  gray16le: { channels: 1, type: "u16" },
};

/** HDR's reference white of 203 cd/m² becomes 1; tones above half of that are rolled off. */
const TONE_MAP = "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.5:desat=0," +
  "zscale=t=iec61966-2-1,format=gbrp16le,";

/** Times are rounded to a container's clock, so one this close to a bound counts as on it. */
const SLACK = 1e-4;

function argumentsFor(input: readonly string[], { from }: VideoRequest, { tones, old }: Approach): string[] {
  const filters = `${tones === "mapped" ? TONE_MAP : ""}scale=round(iw*sar):ih,` +
    `format=${Object.keys(FORMATS).join("|")},showinfo=checksum=0`;
  return [
    ffmpegPreamble("info"),
    from ? ["-ss", from.toFixed(6)] : [],
    ["-format_whitelist", CONTAINERS, ...input],
    ["-map", "0:V:0", "-vf", filters, old ? "-vsync" : "-fps_mode", "passthrough"],
    // With threads of its own, the "encoder" of bare samples would only hold frames back.
    ["-threads", "1", "-f", "rawvideo", "pipe:1"],
  ].flat();
}

/** Follows ffmpeg's log. */
class Log {
  /** That of the first frame; ffmpeg brings any later change back to it. */
  shape?: Shape;
  hdr?: boolean;
  readonly #times: number[] = [];
  #tick = 0;
  #ended = false;
  #wake = (): void => {};

  readonly onLine = (line: string): boolean => {
    if (/^\[info\]\s+Stream #0:\d+\S*: Video: (?!.*attached pic)/.test(line)) {
      this.hdr ??= /smpte2084|arib-std-b67/.test(line);
    }
    if (!line.startsWith("[Parsed_showinfo")) return isFault(line);
    const clock = /config in time_base: (\d+)\/(\d+)/.exec(line);
    if (clock) this.#tick = Number(clock[1]) / Number(clock[2]);
    const [, pts, format, width, height] = /\] n: *\d+ pts: *(\S+) .* fmt:(\w+) .* s:(\d+)x(\d+) /.exec(line) ?? [];
    if (pts === undefined) return false;
    this.shape ??= { width: Number(width), height: Number(height), ...FORMATS[format] };
    this.#times.push(Number(pts) * this.#tick);
    this.#wake();
    return false;
  };

  end(): void {
    this.#ended = true;
    this.#wake();
  }

  /** The time of the next frame, which is NaN if it has none; `undefined` after the last. */
  async nextTime(): Promise<number | undefined> {
    while (this.#times.length === 0 && !this.#ended) await new Promise<void>((resolve) => this.#wake = resolve);
    return this.#times.shift();
  }
}

/** Hands a pipe to ffmpeg, from its start again if ffmpeg has to be restarted. */
class Feeder {
  readonly #pipe: PipeReader;
  #kept: Promise<Uint8Array>[] | undefined = [];
  failure?: unknown;

  constructor(pipe: PipeReader) {
    this.#pipe = pipe;
  }

  #next(): Promise<Uint8Array> {
    const chunk = this.#pipe.takeSome(1 << 18);
    this.#kept?.push(chunk);
    return chunk;
  }

  async feed(child: Child): Promise<void> {
    const kept = this.#kept!;
    try {
      for (let i = 0, chunk; (chunk = await (kept[i++] ?? this.#next())).length > 0;) {
        if (!await child.write(chunk)) return;
      }
    } catch (error) {
      this.failure = error;
    }
    await child.endInput();
  }

  /** There will be no restart. */
  forget(): void {
    this.#kept = undefined;
  }
}

function betterApproach(approach: Approach, log: Log, complaints: string): Approach | undefined {
  if (!approach.old && complaints.includes("'fps_mode'")) return { ...approach, old: true };
  if (approach.tones === "plain" && log.hdr) return { ...approach, tones: "mapped" };
  return approach.tones === "mapped" && !log.shape && complaints ? { ...approach, tones: "unmappable" } : undefined;
}

async function* framesOf(child: Child, log: Log, first: number, request: VideoRequest): AsyncGenerator<Frame> {
  const { from = 0, to = Infinity, limits } = request, shape = log.shape!, size = frameBytes(shape);
  checkSize(shape.width, shape.height, limits);
  for (let offset: number | undefined = first; offset !== undefined; offset = await log.nextTime()) {
    const time = Math.round((from + offset) * 1e6) / 1e6;
    if (time >= to - SLACK) return;
    const bytes = await child.output.take(size);
    if (bytes.length < size) break;
    const data = viewSamples(shape.type, bytes.buffer, 0, shape.width * shape.height * shape.channels);
    yield { ...shape, data, meta: Number.isNaN(time) ? {} : { time } };
  }
  await child.succeeded(tidyFault);
}

/** The frames of a video file or pipe as a player shows them, each once. Leaving the loop ends ffmpeg. */
export async function* readVideo(source: string | PipeReader, request: VideoRequest): AsyncGenerator<Frame> {
  const feeder = typeof source === "string" ? undefined : new Feeder(source);
  // With its prefix, no name is taken for an option, a protocol or a URL.
  const input = typeof source === "string"
    ? ["-protocol_whitelist", "file", "-i", `file:${source}`]
    : pipedInput(hasSignature(await source.peek(8), "ftyp", 4));
  for (let approach: Approach | undefined = { tones: "plain", old: false }; approach;) {
    const log = new Log(), tones = approach.tones;
    const options = { advice: FFMPEG_ADVICE, takesInput: !!feeder, signal: request.signal, onLine: log.onLine };
    await using child = new Child("ffmpeg", argumentsFor(input, request, approach), options);
    child.ended.then(() => log.end());
    feeder?.feed(child);
    const first = await log.nextTime();
    approach = betterApproach(approach, log, child.complaints.join());
    if (approach) continue;
    feeder?.forget();
    if (tones === "unmappable") request.warn("ffmpeg cannot map its HDR tones (that needs zscale), so it looks pale");
    if (first !== undefined) yield* framesOf(child, log, first, request);
    if (feeder?.failure) throw feeder.failure;
    if (first === undefined) await refuse(child);
    else if (child.complaints.length > 0) request.warn(`the video is damaged: ${tidyFault(child.complaints[0])}`);
  }
}

/** Explains why no frame came, unless nothing is wrong. */
async function refuse(child: Child): Promise<void> {
  if (child.complaints.some((line) => line.includes("matches no streams"))) {
    throw new FormatError("it holds no video stream");
  }
  await child.succeeded(tidyFault);
  if (child.complaints.length > 0) throw new ToolError(`ffmpeg failed: ${tidyFault(child.complaints[0])}`);
}
