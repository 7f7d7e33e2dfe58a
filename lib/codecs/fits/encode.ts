import { concatBytes, viewOf } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import { colourChannels, type Frame, type Header, headerOf, SAMPLE_BYTES } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { numberFormatFor, sampleTypeOf } from "../common/numbers.ts";
import { type PartEncoder, partEncoder } from "../common/parts.ts";
import { headerBytes, padded } from "./cards.ts";
import { metadataCards } from "./metadata.ts";

interface Part {
  readonly header: Header;
  readonly data: Uint8Array;
}

/** Programs disagree on where a mosaic starts in rows that run upwards, so a mosaic is stored from the top. */
function isMosaic({ channels, meta }: Header): boolean {
  return channels === 1 && meta.bayer !== undefined;
}

function encodePart(given: Frame, settings: WriteSettings): Part {
  const type = sampleTypeOf(numberFormatFor(given, settings, "big"));
  const frame = convertFrame(given, { channels: colourChannels(given), type }), { width, height, channels } = frame;
  const samples = frame.data, size = SAMPLE_BYTES[type], data = new Uint8Array(padded(samples.byteLength));
  const view = viewOf(data), topDown = isMosaic(frame);
  for (let row = 0, to = 0; row < channels * height; row++) {
    const y = topDown ? row % height : height - 1 - row % height;
    for (
      let x = 0, from = y * width * channels + Math.floor(row / height);
      x < width;
      x++, from += channels, to += size
    ) {
      if (size === 1) data[to] = samples[from];
      else if (size === 2) view.setInt16(to, samples[from] - 32768);
      else view.setFloat32(to, samples[from]);
    }
  }
  return { header: headerOf(frame), data };
}

function cardsOf(header: Header, isFirst: boolean): Uint8Array {
  const { width, height, channels, type, meta } = header, axes = channels === 3 ? [width, height, 3] : [width, height];
  return headerBytes([
    ...Object.entries({
      ...isFirst ? { SIMPLE: "T" } : { XTENSION: "IMAGE" },
      BITPIX: { u8: 8, u16: 16, f32: -32 }[type],
      NAXIS: axes.length,
      ...Object.fromEntries(axes.map((length, i) => [`NAXIS${i + 1}`, length])),
      ...isFirst ? { EXTEND: "T" } : { PCOUNT: 0, GCOUNT: 1 },
      ...type === "u16" && { BZERO: 32768, BSCALE: 1 },
      ...type === "f32" && { WHITELVL: 1 },
      ROWORDER: isMosaic(header) ? "TOP-DOWN" : "BOTTOM-UP",
      ...isMosaic(header) && { BAYERPAT: meta.bayer, XBAYROFF: 0, YBAYROFF: 0 },
    }),
    ...metadataCards(meta),
  ]);
}

/** Writes the first frame as the primary unit, and any others as extensions. Alpha is dropped. */
export const encoder: PartEncoder = partEncoder(encodePart, async (parts, sink) => {
  let count = 0;
  for await (const { header, data } of parts) await sink.write(concatBytes([cardsOf(header, count++ === 0), data]));
});
