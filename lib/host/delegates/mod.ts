// The definitions that reach other programs, as workers import them: `marey:delegates`.
import type { VideoLayout } from "../../codecs/common/yuv.ts";
import { memorySource, readExactly } from "../../core/bytes.ts";
import { type Codec, defineCodec } from "../../core/codec.ts";
import { API_VERSION } from "../../core/definition.ts";
import { blame, FormatError } from "../../core/errors.ts";
import { bytesOf, type Frame, type Header, type Samples } from "../../core/frame.ts";
import { DELEGATES_HOME } from "./formats.ts";
import type { OutsideContext } from "./own_codecs.ts";
import type { RawJob } from "./raw.ts";
import type { StillJob } from "./stills.ts";

export { OUTSIDE_FORMATS } from "./formats.ts";

/** A picture for another program to decode. */
export type OutsideJob = { readonly raw: RawJob } | { readonly still: StillJob };

/** The task that does so. */
export const decodeOutside = {
  apiVersion: API_VERSION,
  kind: "task",
  name: "decode-outside",
  home: DELEGATES_HOME,
  async run({ job, name }: { job: OutsideJob; name: string }, context: OutsideContext): Promise<Frame> {
    try {
      if ("raw" in job) return await (await import("./raw.ts")).developRaw(job.raw, context);
      return await (await import("./stills.ts")).decodeStill(job.still, context);
    } catch (error) {
      throw blame(error, name);
    }
  },
} as const;

/** A picture in a gzip file, which is unpacked only while it is read. The locator is the inner codec with its own. */
export const gzipCodec: Codec = defineCodec({
  name: "gzip",
  home: DELEGATES_HOME,
  suffixes: [],
  async open(source, inner, context) {
    const { codec, locator } = inner as { codec: Codec; locator: unknown }, { gunzip } = await import("../gzip.ts");
    return await codec.open!(memorySource(gunzip(readExactly(source, 0, source.size))), locator, context);
  },
});

/** A frame of video as three bare planes. The locator is its layout. */
export const planarCodec: Codec = defineCodec({
  name: "planar-video",
  home: DELEGATES_HOME,
  suffixes: [],
  open: async (source, layout) =>
    (await import("../../codecs/common/yuv.ts")).planarRows(source, layout as VideoLayout),
});

/** A frame of HDR video as bare RGB, whose tones are mapped as it is read. The locator is its header. */
export const hdrFrameCodec: Codec = defineCodec({
  name: "hdr-video",
  home: DELEGATES_HOME,
  suffixes: [],
  async open(source, header) {
    let offset = 0;
    const read = (into: Samples): void => void (offset += source.read(offset, bytesOf(into)));
    return (await import("../../colour/convert.ts")).convertColourRows({ header: header as Header, read }, {});
  },
});

/** A frame of video that ffmpeg has patched up. It fails when it is read, as a damaged file does. */
export const damagedFrameCodec: Codec = defineCodec({
  name: "damaged-video",
  home: DELEGATES_HOME,
  suffixes: [],
  open: () => Promise.reject(new FormatError("the frame is damaged (chrono and stack go on with --skip-bad)")),
});
