import type { ByteSource, Picture, ReadContext } from "../../core/codec.ts";
import type { Header } from "../../core/frame.ts";
import { checkPlausible, checkSize } from "../../core/limits.ts";
import { reductionFor } from "./geometry.ts";
import { readMetadata } from "./metadata.ts";
import { isSingleScan, readHeaders, type Segments } from "./segments.ts";

/** The header of the picture whose segments have been read. A size that cannot be true is refused. */
export function describe(source: ByteSource, segments: Segments, context: ReadContext): Header {
  const frame = segments.frame!, { width, height } = frame;
  checkSize(width, height, context.limits);
  // Every block takes a bit at least, and the densest component has one for each 64 pixels.
  checkPlausible(width * height / 64, source.size, 8);
  const reduction = reductionFor(frame, context);
  return {
    width: Math.ceil(width / reduction),
    height: Math.ceil(height / reduction),
    channels: frame.components.length === 1 ? 1 : 3,
    type: "u8",
    meta: readMetadata(source, segments),
  };
}

/** The file's picture. What follows it, such as the previews and second views of an MPO file, is left alone. */
export function probe(source: ByteSource, context: ReadContext): Picture[] {
  const { segments, frame, scan } = readHeaders(source);
  return [{ header: describe(source, segments, context), streams: isSingleScan(frame, scan) }];
}
