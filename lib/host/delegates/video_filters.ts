// ffmpeg's filters between its decoder and its stdout. All that it does to a video's colours is here.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { PACKED_FORMATS, type StreamTraits } from "./video_log.ts";

/** How a video's samples become a frame's. */
export interface Conversion {
  /** Those of a stream that ffmpeg is to convert. Without them, its planes are passed on as they are. */
  readonly converts?: StreamTraits;
  /** ffmpeg lacks the filter that maps HDR. */
  readonly unmappable?: boolean;
}

/** What is wanted of each frame, where the size of a whole one is known. */
export interface Framing {
  readonly whole: Size;
  /** The part to keep. */
  readonly area?: Rectangle;
  /** A smaller size to average that part down to. */
  readonly size?: Size;
}

/** HDR's reference white of 203 cd/m² becomes 1; tones above half of that are rolled off. */
const TONE_MAP = "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.5:desat=0," +
  "zscale=t=iec61966-2-1,format=gbrp16le";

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
  // Mapping tones costs far more than decoding. At twice the final size, subsampled colour still has all its detail.
  const early = small && 2 * small.width < (framing.area ?? framing.whole).width
    ? [`scale=${2 * small.width}:${2 * small.height}:flags=area+accurate_rnd`]
    : [];
  const mapping = conversion.converts?.hdr && !conversion.unmappable ? [...early, TONE_MAP] : [];
  // zscale takes no subsampled picture with an odd side.
  const isOdd = early.length === 0 && framing?.area && (framing.area.width % 2 || framing.area.height % 2);
  return [
    ...isOdd ? [...mapping, ...crop] : [...crop, ...mapping],
    `scale=${sides ?? "round(iw*sar):ih"}:flags=${small ? "area" : "bicubic"}+accurate_rnd+full_chroma_int`,
    `format=${Object.keys(PACKED_FORMATS).join("|")}`,
  ];
}
