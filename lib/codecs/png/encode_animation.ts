import { concatBytes, memorySource } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { InputError } from "../../core/errors.ts";
import { type Frame, type Header, headerOf } from "../../core/frame.ts";
import { convertFrame, sameFormat } from "../../core/pixel_format.ts";
import { delayOf, type PartEncoder, partEncoder, withPatching } from "../common/parts.ts";
import { streamOf } from "../common/stream.ts";
import { storeDirectly } from "./choose_layout.ts";
import { longs, makeChunk } from "./chunks.ts";
import { compress } from "./compress.ts";
import { openingOf, piecesOf } from "./encode.ts";
import { formatOf, type Layout } from "./layout.ts";
import { PngReader } from "./rows.ts";
import { DISPOSALS } from "./structure.ts";

interface Part {
  readonly header: Header;
  readonly layout: Layout;
  readonly data: Uint8Array;
}

function encodePart(frame: Frame, settings: WriteSettings): Part {
  const picture = storeDirectly(
    frame,
    Math.max(8, settings.depth ?? (frame.type === "u8" ? 8 : 16)),
    settings.interlace,
  );
  return { header: headerOf(frame), layout: picture.layout, data: compress(picture, settings) };
}

/** All frames share one pixel format, so one that differs from the first is compressed again. */
function likeFirst(part: Part, first: Layout, settings: WriteSettings): Part {
  if (sameFormat(formatOf(part.layout), formatOf(first))) return part;
  const frame = new PngReader(streamOf(memorySource(part.data)), part.layout, part.header.meta).readWhole();
  return encodePart(convertFrame(frame, formatOf(first)), settings);
}

function controlOf({ header }: Part, canvas: Layout, isFirst: boolean, settings: WriteSettings): number[] {
  const { width, height, meta: { page, dispose } } = header;
  const { x, y } = page && !isFirst && (width < canvas.width || height < canvas.height) ? page : { x: 0, y: 0 };
  if (x < 0 || y < 0 || x + width > canvas.width || y + height > canvas.height) {
    throw new InputError(
      `expected APNG frames within the first one's ${canvas.width}x${canvas.height}, got ${width}x${height} at ${x},${y}`,
    );
  }
  const delay = delayOf(header, settings), rate = 1 / delay;
  const [ticks, perSecond] = rate < 65535 && rate >= 1 && Math.abs(rate - Math.round(rate)) < 1e-6
    ? [1, Math.round(rate)]
    : [Math.min(65535, Math.round(delay * 1000)), 1000];
  // A frame that states its disposal is a stored one, drawn over the last. Any other is the whole picture.
  return [
    ...longs(width, height, x, y, ticks << 16 | perSecond),
    DISPOSALS.indexOf(dispose ?? "none"),
    dispose ? 1 : 0,
  ];
}

/** Writes an animated PNG. */
export const encoder: PartEncoder = partEncoder(
  encodePart,
  (parts, output: ByteSink, settings) =>
    withPatching(output, async (sink) => {
      let first: Part | undefined, count = 0, sequence = 0, countOffset = 0;
      const animationControl = (): Uint8Array => makeChunk("acTL", longs(count, first?.header.meta.loop ?? 0));
      for await (const given of parts) {
        if (!first) {
          const opening = openingOf((first = given).layout, { ...given.header.meta, page: undefined });
          countOffset = opening.length;
          await sink.write(concatBytes([opening, animationControl()]));
        }
        const part = likeFirst(given, first.layout, settings), isFirst = count++ === 0;
        await sink.write(makeChunk("fcTL", longs(sequence++), controlOf(part, first.layout, isFirst, settings)));
        for (const piece of piecesOf(part.data)) {
          await sink.write(isFirst ? makeChunk("IDAT", piece) : makeChunk("fdAT", longs(sequence++), piece));
        }
      }
      await sink.write(makeChunk("IEND"));
      sink.patch(countOffset, animationControl());
    }),
);
