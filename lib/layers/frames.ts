// Between layers and plain frames.
import { hasSignature } from "../core/bytes.ts";
import type { CodecFunctions, WriteSettings } from "../core/codec.ts";
import {
  type Channels,
  colourChannels,
  createFrame,
  type Frame,
  hasAlpha,
  pageOf,
  SAMPLE_RANGE,
} from "../core/frame.ts";
import type { Layer, LayeredPicture } from "../core/layer.ts";
import { convertFrame, richestFormat, toSample } from "../core/pixel_format.ts";
import { fileName } from "../host/paths.ts";
import { composeInto } from "../operators/composing/composite.ts";

/** A copy with alpha, which is scaled by a mask of the frame's size and by an opacity. */
export function withCover(frame: Frame, mask: Frame | undefined, opacity = 1): Frame {
  const channels = colourChannels(frame) + 1 as Channels, converted = convertFrame(frame, { channels });
  const data = converted === frame ? frame.data.slice() : converted.data;
  const scale = opacity / (mask ? SAMPLE_RANGE[mask.type] : 1);
  for (let at = channels - 1, p = 0; (mask || opacity < 1) && at < data.length; at += channels, p++) {
    data[at] = toSample(data[at] * scale * (mask ? mask.data[p * mask.channels] : 1), frame.type);
  }
  return { ...converted, data };
}

/** The samples of a layered file. Floats go into 16 bits, since editors take 32 for linear light. */
export function storedType(picture: Frame, { depth }: WriteSettings): "u8" | "u16" {
  return (depth ? depth <= 8 : picture.type === "u8") ? "u8" : "u16";
}

function layerOf(frame: Frame, position: number): Layer {
  const { name, index, properties } = frame.meta, { x, y } = pageOf(frame);
  const source = name === undefined
    ? `Layer ${position + 1}`
    : fileName(name) + (index === undefined ? "" : `[${index}]`);
  return { name: properties?.label ?? source, frame, x, y, opacity: 1 };
}

/** A layer for each frame, at its page's offset, on a canvas that holds them all. */
export function layersOfFrames(frames: readonly Frame[]): LayeredPicture {
  const layers = frames.map(layerOf), [first] = frames, page = pageOf(first), format = richestFormat(frames);
  // Layers that came from a document keep its canvas, even where they stick out.
  const sized = first.meta.page !== undefined && (page.width > first.width || page.height > first.height);
  const others = layers.filter(({ frame }) => !frame.meta.page || !sized);
  const width = others.reduce((most, { frame, x }) => Math.max(most, x + frame.width), page.width);
  const height = others.reduce((most, { frame, y }) => Math.max(most, y + frame.height), page.height);
  const cover = layers.findLastIndex(({ frame, x, y }) =>
    !hasAlpha(frame) && Math.max(x, y) <= 0 && x + frame.width >= width && y + frame.height >= height
  );
  const channels = colourChannels(format) + Number(cover < 0) as Channels, { resolution, exif, xmp, iptc } = first.meta;
  const icc = frames.map(({ meta }) => meta.icc).find((icc) =>
    icc && hasSignature(icc, channels < 3 ? "GRAY" : "RGB ", 16)
  );
  const picture = createFrame({ width, height, channels, type: format.type }, { icc, resolution, exif, xmp, iptc });
  for (const { frame, x, y } of layers.slice(Math.max(0, cover))) composeInto(picture, frame, x, y);
  return { picture, layers };
}

/** How a format of layers writes one frame or many. */
export function frameEncoders({ encodeLayers }: CodecFunctions): CodecFunctions {
  return {
    encode: (frame, settings) => encodeLayers!(layersOfFrames([frame]), settings),
    async encodeSequence(frames, sink, settings): Promise<void> {
      await sink.write(await encodeLayers!(layersOfFrames(await Array.fromAsync(frames)), settings));
    },
  };
}
