// Video through ffmpeg, which hands over bare samples on its stdout.
import { planarBytes, type VideoLayout } from "../../codecs/common/yuv.ts";
import { hasSignature, readUpTo } from "../../core/bytes.ts";
import { FormatError, LimitError, ToolError } from "../../core/errors.ts";
import { frameBytes, type Shape } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import { fileSource } from "../files.ts";
import type { PipeReader } from "../pipe.ts";
import { Child } from "../process.ts";
import { endsWithinY4mFrame } from "./cut_off.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, pipedInput, tidyFault } from "./ffmpeg.ts";
import { type LoggedFrame, PACKED_FORMATS, type StreamTraits, VideoLog } from "./video_log.ts";

/** What to read of a video, and in whose name. */
export interface VideoRequest {
  /** Seconds from the start: frames from `from` on, and before `to`. */
  readonly from?: number;
  readonly to?: number;
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  warn(message: string): void;
}

/** A frame as ffmpeg has sent it. */
export interface VideoFrame {
  readonly shape: Shape;
  /** The samples: as three planes if there is a `planar`, else as in any frame. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly planar?: VideoLayout;
  /** Seconds from the start of the video. */
  readonly time?: number;
  /** Seconds a frame, at the video's mean rate. */
  readonly delay?: number;
  /** Whether parts of it are ffmpeg's guess. */
  readonly damaged: boolean;
}

/** What is learnt from a start of ffmpeg, and put right by another. The first one bets on the commonest video. */
interface Approach {
  /** Those of a stream that ffmpeg is to convert. Without them, its planes are passed on as they are. */
  readonly converts?: StreamTraits;
  /** ffmpeg lacks the filter that maps HDR. */
  readonly unmappable?: boolean;
  /** ffmpeg before 5.1 spells an option differently. */
  readonly old?: boolean;
  /** Seconds before the first wanted frame to seek to. In a stream with no index, a seek lands between key frames. */
  readonly leadIn?: number;
}

/** Playlists and lists of pictures are left out, since they would have ffmpeg open other files. */
const CONTAINERS = "mov,matroska,avi,mpeg,mpegts,mpegvideo,m4v,flv,asf,ogg,mxf,yuv4mpegpipe,h264,hevc,dv,ivf,nut,rm";

/** HDR's reference white of 203 cd/m² becomes 1; tones above half of that are rolled off. */
const TONE_MAP = "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.5:desat=0," +
  "zscale=t=iec61966-2-1,format=gbrp16le";

/** Times are rounded to a container's clock, at worst to milliseconds, so one this close to a bound counts as on it. */
const SLACK = 5e-4;

/** A cut spoils the frame that it goes through, and that shows up to three B frames before the last. */
const FRAMES_AT_A_CUT = 4;

/** Bytes that hold the header of a YUV4MPEG stream. */
const HEAD = 256;

function filtersFor({ converts, unmappable }: Approach): string[] {
  if (!converts) return ["format=yuv420p|yuvj420p"];
  return [
    ...converts.interlaced ? ["bwdif=mode=send_frame:deint=interlaced"] : [],
    ...converts.hdr && !unmappable ? [TONE_MAP] : [],
    "scale=round(iw*sar):ih:flags=bicubic+accurate_rnd+full_chroma_int",
    `format=${Object.keys(PACKED_FORMATS).join("|")}`,
  ];
}

function argumentsFor(input: readonly string[], { from = 0, limits }: VideoRequest, approach: Approach): string[] {
  const start = from - SLACK, { leadIn = 0 } = approach, trim = leadIn ? [`trim=start=${start.toFixed(6)}`] : [];
  const filters = [...trim, ...filtersFor(approach), "showinfo=checksum=0"].join();
  return [
    ffmpegPreamble("info"),
    start > 0 ? ["-copyts", "-start_at_zero"] : [],
    start > leadIn ? ["-ss", (start - leadIn).toFixed(6)] : [],
    // ffmpeg counts a row's padding too, so its own check only stops what is far too large.
    ["-max_pixels", String(Math.min(2 * limits.pixels + (1 << 20), 2 ** 31 - 1))],
    ["-format_whitelist", CONTAINERS, ...input],
    ["-map", "0:V:0", "-vf", filters, approach.old ? "-vsync" : "-fps_mode", "passthrough"],
    // With threads of its own, the "encoder" of bare samples would only hold frames back.
    ["-threads", "1", "-f", "rawvideo", "pipe:1"],
  ].flat();
}

/** Hands a pipe to ffmpeg, from its start again if ffmpeg has to be restarted. */
class Feeder {
  readonly #pipe: PipeReader;
  #kept: Promise<Uint8Array>[] | undefined = [];
  failure?: unknown;
  /** Bytes taken from the pipe. */
  length = 0;

  constructor(pipe: PipeReader) {
    this.#pipe = pipe;
  }

  #next(): Promise<Uint8Array> {
    const chunk = this.#pipe.takeSome(1 << 18);
    this.#kept?.push(chunk);
    chunk.then(({ length }) => this.length += length, () => {});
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

function betterApproach(approach: Approach, { traits, shape }: VideoLog, complaints: string): Approach | undefined {
  if (!approach.old && complaints.includes("'fps_mode'")) return { ...approach, old: true };
  if (!approach.converts && (traits ? !traits.planar : shape)) {
    return { ...approach, converts: traits ?? { hdr: false, interlaced: false } };
  }
  const mappingFailed = approach.converts?.hdr && !approach.unmappable && !shape && complaints;
  return mappingFailed ? { ...approach, unmappable: true } : undefined;
}

/** Seeks further back if the first frame came late, or not at all. */
function earlierSeek(approach: Approach, { traits }: VideoLog, from: number, first = Infinity): Approach | undefined {
  const { leadIn = 0 } = approach, late = traits && first > from + 1.5 * (traits.delay ?? 0.04);
  return late && leadIn < from ? { ...approach, leadIn: leadIn * 10 || 3 } : undefined;
}

async function* framesOf(
  child: Child,
  log: VideoLog,
  first: LoggedFrame,
  request: VideoRequest,
  approach: Approach,
): AsyncGenerator<VideoFrame> {
  const { to = Infinity, limits } = request, shape = log.shape!, { width, height } = shape;
  checkSize(width, height, limits);
  const planar = approach.converts ? undefined : { ...log.traits!.planar!, width, height };
  const size = planar ? planarBytes(planar) : frameBytes(shape);
  // From a damaged frame on, a few wait here until it is clear whether the file just ends there.
  const held: VideoFrame[] = [];
  for (let shown: LoggedFrame | undefined = first; shown; shown = await log.nextFrame()) {
    const time = Math.round(shown.time * 1e6) / 1e6, { damaged } = shown;
    if (time >= to - SLACK) return yield* held;
    const bytes = await child.output.take(size);
    if (bytes.length < size) break;
    held.push({ shape, bytes, planar, damaged, delay: log.traits?.delay, time: Number.isNaN(time) ? undefined : time });
    while (held.length > (held[0]?.damaged ? FRAMES_AT_A_CUT : 0)) yield held.shift()!;
  }
  await child.succeeded(tidyFault);
  const sound = held.filter(({ damaged }) => !damaged), lost = held.length - sound.length;
  if (lost > 0) request.warn(`its end is cut off or damaged; ${lost} ${lost > 1 ? "frames are" : "frame is"} left out`);
  yield* sound;
}

/** The frames of a video file or pipe as a player shows them, each once. Leaving the loop ends ffmpeg. */
export async function* readVideo(source: string | PipeReader, request: VideoRequest): AsyncGenerator<VideoFrame> {
  const feeder = typeof source === "string" ? undefined : new Feeder(source);
  // With its prefix, no name is taken for an option, a protocol or a URL.
  const input = typeof source === "string"
    ? ["-protocol_whitelist", "file", "-i", `file:${source}`]
    : pipedInput(hasSignature(await source.peek(8), "ftyp", 4));
  const head = typeof source === "string"
    ? readUpTo(fileSource(source), 0, HEAD)
    : (await source.peek(HEAD)).slice(0, HEAD);
  const { from = 0 } = request;
  for (let approach: Approach = {};;) {
    const log = new VideoLog(from > 0);
    const options = { advice: FFMPEG_ADVICE, takesInput: !!feeder, signal: request.signal, onLine: log.onLine };
    await using child = new Child("ffmpeg", argumentsFor(input, request, approach), options);
    child.ended.then(() => log.end());
    feeder?.feed(child);
    const first = await log.nextFrame();
    const better = betterApproach(approach, log, child.complaints.join()) ??
      earlierSeek(approach, log, from, first?.time);
    if (better) {
      approach = better;
      continue;
    }
    feeder?.forget();
    if (first !== undefined) {
      if (approach.unmappable) request.warn("ffmpeg cannot map its HDR tones (that needs zscale), so it looks pale");
      try {
        yield* framesOf(child, log, first, request, approach);
      } finally {
        // Also for a reader that wants only the first frames.
        if (log.damage) request.warn(`the video is damaged: ${tidyFault(log.damage)}`);
      }
    }
    if (feeder?.failure) throw feeder.failure;
    if (first === undefined) await refuse(child);
    else if (
      request.to === undefined && endsWithinY4mFrame(head, feeder?.length ?? fileSource(source as string).size)
    ) {
      request.warn("the file is cut off; its whole frames are read");
    }
    return;
  }
}

/** Explains why no frame came, unless nothing is wrong. */
async function refuse(child: Child): Promise<void> {
  if (child.complaints.some((line) => line.includes("matches no streams"))) {
    throw new FormatError("it holds no video stream");
  }
  if (child.complaints.some((line) => line.includes("max pixel count"))) {
    throw new LimitError("its frames are over the limit of pixels; raise it with --max-pixels");
  }
  await child.succeeded(tidyFault);
  if (child.complaints.length > 0) throw new ToolError(`ffmpeg failed: ${tidyFault(child.complaints[0])}`);
}
