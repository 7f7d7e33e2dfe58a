import type { CodecFunctions, WriteSettings } from "../core/codec.ts";
import { FormatError, messageOf } from "../core/errors.ts";
import { colourChannels, type Frame, type SampleType } from "../core/frame.ts";
import type { Layer, LayeredPicture } from "../core/layer.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { agPsd, COLOUR_MODE, type Psd, type PsdLayer, type PsdPixels } from "./ag_psd.ts";
import { perInch } from "./resolution.ts";
import { storedType } from "./stack.ts";

const LONGEST_SIDE = { psd: 30_000, psb: 300_000 };

function pixelsOf(frame: Frame, type: SampleType): PsdPixels {
  return convertFrame(frame, { channels: 4, type });
}

function psdLayer({ name, frame, mask, x, y, opacity }: Layer, type: SampleType): PsdLayer {
  const bounds = { left: x, top: y, right: x + frame.width, bottom: y + frame.height };
  const masked = mask && { mask: { ...bounds, defaultColor: 0, imageData: pixelsOf(mask, type) } };
  return { name, opacity, ...bounds, imageData: pixelsOf(frame, type), ...masked };
}

function resourcesOf({ meta: { icc, resolution } }: Frame): Psd["imageResources"] {
  const inches = perInch(resolution);
  const resolutionInfo = inches && {
    horizontalResolution: inches.x,
    horizontalResolutionUnit: "PPI",
    widthUnit: "Inches",
    verticalResolution: inches.y,
    verticalResolutionUnit: "PPI",
    heightUnit: "Inches",
  };
  return { iccProfile: icc, resolutionInfo };
}

function documentOf({ picture, layers }: LayeredPicture, settings: WriteSettings): Psd {
  const type = storedType(picture, settings);
  return {
    width: picture.width,
    height: picture.height,
    bitsPerChannel: type === "u8" ? 8 : 16,
    colorMode: colourChannels(picture) === 1 ? COLOUR_MODE.grey : COLOUR_MODE.rgb,
    imageData: pixelsOf(picture, type),
    imageResources: resourcesOf(picture),
    children: layers.map((layer) => psdLayer(layer, type)),
  };
}

/** Writes one of the two Photoshop formats. */
export function psdEncoder(format: "psd" | "psb"): CodecFunctions {
  return {
    async encodeLayers(layered, settings): Promise<Uint8Array> {
      const { width, height } = layered.picture, advice = format === "psd" ? "; write a .psb" : "";
      if (Math.max(width, height) > LONGEST_SIDE[format]) {
        throw new FormatError(
          `a ${format} is at most ${LONGEST_SIDE[format]} pixels a side, not ${width}x${height}${advice}`,
        );
      }
      const { writePsdUint8Array } = await agPsd(), document = documentOf(layered, settings);
      try {
        return writePsdUint8Array(document, { psb: format === "psb" });
      } catch (error) {
        throw new FormatError(`cannot write these layers as ${format}: ${messageOf(error)}`, { cause: error });
      }
    },
  };
}
