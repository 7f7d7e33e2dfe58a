// ffmpeg's filters between its decoder and its stdout. It turns YUV into RGB, and leaves the colour space to marey.
import { hdrSpaceOf } from "../../core/colour_space.ts";
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { PACKED_FORMATS, type StreamTraits } from "./video_log.ts";

/** How a video's samples become a frame's. */
export interface Conversion {
  /** Those of a stream that ffmpeg is to convert. Without them, its planes are passed on as they are. */
  readonly converts?: StreamTraits;
  /** That of the stream's traits. */
  readonly assumedMatrix?: string;
  /** ffmpeg lacks the decoder that the stream's alpha needs. */
  readonly lacksAlphaDecoder?: boolean;
}

/** What is wanted of each frame, where the size of a whole one is known. */
export interface Framing {
  readonly whole: Size;
  /** The part to keep. */
  readonly area?: Rectangle;
  /** A smaller size to average that part down to. */
  readonly size?: Size;
}

/** Whether ffmpeg sends planes of 4:2:0. Small copies come as RGB, since they cannot spare half of their colour's detail. */
export function sendsPlanes({ converts }: Conversion, framing?: Framing): boolean {
  return !converts && !framing?.size;
}

/** The filters that need a frame's neighbours, and so come before any frame is dropped. */
export function temporalFilters({ converts }: Conversion): string[] {
  return converts?.interlaced ? ["bwdif=mode=send_frame:deint=interlaced"] : [];
}

/** In shares of the frame, whose stored pixels may be wide, or change in number. */
function cropFilters({ whole: { width, height }, area }: Framing): string[] {
  if (!area) return [];
  const across = (pixels: number): string => `iw*${pixels}/${width}`;
  const down = (pixels: number): string => `ih*${pixels}/${height}`;
  return [`crop=${across(area.width)}:${down(area.height)}:${across(area.x)}:${down(area.y)}:exact=1`];
}

/** The filters that give each frame its size and colours. */
export function pictureFilters(conversion: Conversion, framing?: Framing): string[] {
  const crop = framing ? cropFilters(framing) : [], small = framing?.size;
  const size = framing && (small ?? framing.area ?? framing.whole), sides = size && `${size.width}:${size.height}`;
  if (sendsPlanes(conversion, framing)) return [...crop, ...sides ? [`scale=${sides}`] : [], "format=yuv420p|yuvj420p"];
  const { converts, assumedMatrix } = conversion, isHdr = hdrSpaceOf({ colours: converts?.colours });
  // The rows of a turned video were its columns, and it is those that wide pixels stretch.
  const square = converts?.turned ? "iw:round(ih/sar)" : "round(iw*sar):ih";
  const flags = `flags=${small ? "area" : "bicubic"}+accurate_rnd+full_chroma_int`;
  const formats = Object.keys(PACKED_FORMATS).filter((name) => !isHdr || PACKED_FORMATS[name].type === "u16");
  return [
    ...crop,
    `scale=${sides ?? square}:${flags}${assumedMatrix ? `:in_color_matrix=${assumedMatrix}` : ""}`,
    `format=${formats.join("|")}`,
  ];
}

/** The arguments that choose a decoder, which stand before the input. */
export function decoderChoice({ converts, lacksAlphaDecoder }: Conversion): string[] {
  return converts?.alphaDecoder && !lacksAlphaDecoder ? ["-c:v", converts.alphaDecoder] : [];
}
