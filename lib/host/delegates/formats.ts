// The formats that other programs read or write. Only this table is loaded at start-up.
import { lazyCodec, reading, writingParts } from "../../codecs/lazy.ts";
import { type Codec, type CodecFunctions, defineCodec } from "../../core/codec.ts";

/** The program or package that does the work. */
export type Delegate = "ffmpeg" | "dcraw_emu" | "ImageMagick" | "imagescript" | "libwebp" | "libheif";

/** Whether a delegate is started as a process. The packages work within marey's own. */
export function isProgram(delegate: Delegate | undefined): boolean {
  return delegate !== undefined && !["imagescript", "libwebp", "libheif"].includes(delegate);
}

/** A format with no codec here. Where a program reads it, it has no `probe`. */
export interface OutsideFormat extends Codec {
  readonly reader?: Delegate;
  readonly writer?: Delegate;
  /** The demuxer with which ffmpeg reads it when ImageMagick cannot. */
  readonly demuxer?: string;
}

/** The home of all definitions here. */
export const DELEGATES_HOME = "marey:delegates";

function outside(name: string, summary: string, suffixes: string, rest: Partial<OutsideFormat>): OutsideFormat {
  return defineCodec({ name, summary, suffixes: suffixes.split(" "), home: DELEGATES_HOME, ...rest });
}

/** A test of a file's first bytes, which are read as one character each. */
function begins(pattern: RegExp, length = 32): (head: Uint8Array) => boolean {
  return (head) => pattern.test(String.fromCharCode(...head.subarray(0, length)));
}

function video(name: string, summary: string, suffixes: string, muxer?: string, signature?: RegExp): OutsideFormat {
  const encodeSequence: Codec["encodeSequence"] = async (frames, sink, settings, warn) =>
    (await import("./video_out.ts")).writeVideo(muxer!, frames, sink, settings, warn);
  const writing = muxer ? { writer: "ffmpeg", encodeSequence } as const : {};
  return outside(name, summary, suffixes, {
    reader: "ffmpeg",
    matches: signature && begins(signature, 400),
    ...writing,
  });
}

/** `can` holds `r` to read, and `w` to write one frame or `W` to write several. The name is ImageMagick's. */
type Still = readonly [suffixes: string, summary: string, can: string, signature?: RegExp, demuxer?: string];

function still([suffixes, summary, can, signature, demuxer]: Still): OutsideFormat {
  const [name] = suffixes.split(" "), load = () => import("./magick_out.ts");
  return outside(name, summary, suffixes, {
    matches: signature && begins(signature),
    demuxer,
    ...can.includes("r") && { reader: "ImageMagick" },
    .../w/i.test(can) && {
      writer: "ImageMagick",
      encode: async (frame, settings, warn) => (await load()).encodeWithMagick(name, frame, settings, warn),
    },
    ...can.includes("W") && {
      encodeSequence: async (frames, sink, settings) => (await load()).writeWithMagick(name, frames, sink, settings),
    },
  });
}

/** What cameras write. Most are TIFF files with a thumbnail first, so they are tested for before TIFF. */
export const cameraRaw: OutsideFormat = outside(
  "dng",
  "Camera raw",
  "dng cr2 cr3 crw nef nrw arw sr2 srf raf orf rw2 rwl pef srw x3f 3fr fff iiq erf kdc dcr mef mos mrw",
  { reader: "dcraw_emu", matches: begins(/^(II\*.{5}CR|IIR[OS]|MMOR|IIU\0|FUJIFILMCCD|....ftypcrx |\0MRM|FOVb)/s) },
);

// deno-fmt-ignore
const STILLS: readonly Still[] = [
  ["avif", "AV1 image", "rw", /^....ftypavi[fs]|^....ftypmif1.{4,16}avif/s, "mov"],
  ["heic heif hif", "High efficiency image", "rw", /^....ftyp(hei[cxms]|hev[cx]|m[is]f1)/s],
  ["jxl", "JPEG XL", "rw", /^\xff\n|^\0{3}\fJXL /, "jpegxl_pipe"],
  ["jp2", "JPEG 2000", "rw", /^\0{3}\fjP {2}/, "j2k_pipe"],
  ["j2k j2c jpc", "JPEG 2000 code stream", "rw", /^\xffO\xffQ/, "j2k_pipe"],
  ["exr", "OpenEXR", "rw", /^v\/1/, "exr_pipe"],
  ["hdr", "Radiance RGBE", "rw", /^#\?(RADIANCE|RGBE)/, "hdr_pipe"],
  ["qoi", "Quite OK image", "rw", /^qoif/, "qoi_pipe"],
  ["dpx", "Digital picture exchange", "rw", /^(SDPX|XPDS)/, "dpx_pipe"],
  ["pdf epdf", "Portable document format", "rW", /^%PDF-/],
  ["eps epsf epsi epi ept eps2 eps3", "Encapsulated PostScript", "rw", /^%!PS-Adobe-\S+ EPSF|^\xc5\xd0\xd3\xc6/],
  ["ps ps2 ps3", "PostScript", "rW", /^%!PS/],
  ["xcf", "GIMP", "r", /^gimp xcf/],
  ["ico cur icon", "Windows icon", "rW", undefined, "ico"],
  ["dds", "DirectDraw surface", "rw", /^DDS \|/, "dds_pipe"],
  ["pcx", "PC Paintbrush", "rw", undefined, "pcx_pipe"],
  ["sgi", "Irix RGB", "rW", /^.\xda[^ -\xff]{2}\0/s, "sgi_pipe"],
  ["sun ras", "Sun raster", "rW", /^Y\xa6j\x95/, "sunrast_pipe"],
  ["xbm", "X bitmap", "rw", undefined, "xbm_pipe"],
  ["xpm picon", "X pixmap", "rw", /^\/\* XPM/, "xpm_pipe"],
  ["xwd", "X window dump", "rw", undefined, "xwd_pipe"],
  ["mng", "Multiple-image network graphics", "rW", /^\x8aMNG/],
  ["jng", "JPEG network graphics", "rw", /^\x8bJNG/],
  ["art", "PFS: 1st Publisher", "rw"], ["avs", "AVS X", "rW"], ["bmp2", "OS/2 bitmap", "w"], ["cin", "Cineon", "rw"], ["cut", "Dr Halo", "r"],
  ["dcm", "DICOM", "r"], ["dcx", "Multi-page Paintbrush", "rW"], ["dib", "Windows device-independent bitmap", "rw"],
  ["emf", "Enhanced metafile", "r"], ["fax g3", "Group 3 fax", "rW"], ["fpx", "FlashPix", "rw"],
  ["jbig jbg bie", "JBIG", "rW"], ["mat", "MATLAB", "rW"], ["mtv", "MTV ray tracer", "rW"],
  ["otb", "On-the-air bitmap", "rw"], ["palm", "Palm pixmap", "rW"], ["pcd pcds", "Photo CD", "rw"],
  ["pcl", "Printer command language", "W"], ["pdb", "Palm database viewer", "rW"], ["pgx", "JPEG 2000 test", "rw"],
  ["pict pct", "QuickDraw", "rw"], ["pix", "Alias/Wavefront", "r"], ["ptif", "Pyramid TIFF", "W"],
  ["pwp", "Seattle Film Works, multi-page", "r"], ["rla", "Wavefront", "r"], ["rle", "Utah run-length", "r"],
  ["sct", "Scitex", "r"], ["sfw", "Seattle Film Works", "r"], ["sixel six", "DEC sixel", "rw"],
  ["tim", "PlayStation TIM", "r"], ["uil", "Motif UIL", "w"], ["vicar", "VICAR", "rw"], ["viff xv", "Khoros", "rW"],
  ["vips", "VIPS", "rW"], ["wbmp", "Wireless bitmap", "rw"], ["wmf", "Windows metafile", "r"],
  ["wpg", "WordPerfect graphics", "r"],
];

const imagescript = (): Promise<CodecFunctions> => import("./imagescript.ts");

const svg: OutsideFormat = {
  ...lazyCodec({
    name: "svg",
    home: DELEGATES_HOME,
    summary: "Scalable vector graphics, without text",
    suffixes: ["svg", "svgz"],
    matches: begins(/^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!DOCTYPE )?svg\b/, 512),
  }, { probe: imagescript, open: imagescript }),
  reader: "imagescript",
};

const webp: OutsideFormat = {
  ...lazyCodec({
    name: "webp",
    home: DELEGATES_HOME,
    summary: "WebP: stills and animations",
    suffixes: ["webp"],
    matches: begins(/^RIFF....WEBP/s),
  }, {
    ...reading(() => import("./webp/decode.ts")),
    ...writingParts(async () => (await import("./webp/encode.ts")).encoder),
  }),
  reader: "libwebp",
  writer: "libwebp",
};

function readByLibheif(format: OutsideFormat): OutsideFormat {
  return { ...lazyCodec(format, reading(() => import("./libheif.ts"))), reader: "libheif" };
}

/** Every such format. The built-in codecs and plug-ins come before them. */
export const OUTSIDE_FORMATS: readonly OutsideFormat[] = [
  cameraRaw,
  webp,
  svg,
  ...STILLS.map(still).map((format) => format.name === "heic" ? readByLibheif(format) : format),
  video("mov", "QuickTime video; written as H.264", "mov qt", "mov", /^....(ftypqt|moov|mdat|wide)/s),
  video("mp4", "MPEG-4 video; written as H.264", "mp4 m4v 3gp 3g2", "mp4", /^....ftyp/s),
  video("mkv", "Matroska video; written as H.264", "mkv", "matroska", /^.E\xdf\xa3/s),
  video("webm", "WebM video; written as VP9", "webm", "webm"),
  video("avi", "AVI video of any codec; written as MPEG-4", "avi", "avi", /^RIFF....AVI /s),
  video("mpeg", "MPEG video; written as MPEG-2", "mpeg mpg m2v vob mod", "mpeg", /^\0\0.[\xb3\xba]/s),
  video("y4m", "YUV4MPEG video", "y4m", "yuv4mpegpipe", /^YUV4MPEG2/),
  video("mts", "MPEG transport stream, AVCHD", "mts m2ts ts", undefined, /^(G.{187}){2}G|^(....G.{187}){2}/s),
  video("video", "Other video", "wmv asf flv ogv mxf dv ivf nut rm h264 264 h265 hevc", undefined, /^(FLV|OggS|DKIF)/),
];
