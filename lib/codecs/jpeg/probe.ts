import type { ByteSource, Picture, ReadContext, ReadSettings } from "../../core/codec.ts";
import type { Header } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import { reductionFor } from "./geometry.ts";
import { readMetadata } from "./metadata.ts";
import { isSingleScan, readHeaders, type Segments } from "./segments.ts";

/** The header of the picture whose segments have been read. */
export function describe(source: ByteSource, segments: Segments, settings: ReadSettings): Header {
  const frame = segments.frame!, reduction = reductionFor(frame, settings);
  return {
    width: Math.ceil(frame.width / reduction),
    height: Math.ceil(frame.height / reduction),
    channels: frame.components.length === 1 ? 1 : 3,
    type: "u8",
    meta: readMetadata(source, segments),
  };
}

/** The file's picture. What follows it, such as the previews and second views of an MPO file, is left alone. */
export function probe(source: ByteSource, context: ReadContext): Picture[] {
  const { segments, frame, scan } = readHeaders(source);
  checkSize(frame.width, frame.height, context.limits);
  return [{ header: describe(source, segments, context), streams: isSingleScan(frame, scan) }];
}
