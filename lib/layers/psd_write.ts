import type { CodecFunctions, WriteSettings } from "../core/codec.ts";
import { FormatError, messageOf } from "../core/errors.ts";
import { type Channels, colourChannels, type Frame, hasAlpha } from "../core/frame.ts";
import type { Layer, LayeredPicture } from "../core/layer.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { agPsd, COLOUR_MODE, type Psd, type PsdLayer } from "./ag_psd.ts";
import { channelsOf } from "./psd_channels.ts";
import { withAnnotations } from "./psd_resources.ts";
import { perInch } from "./resolution.ts";
import { storedType } from "./frames.ts";

const LONGEST_SIDE = { psd: 30_000, psb: 300_000 }, MOST_PSD_BYTES = 2 ** 31;

function resourcesOf({ meta: { icc, resolution } }: Frame): Psd["imageResources"] {
  const inches = perInch(resolution);
  const resolutionInfo = inches && {
    horizontalResolution: inches.x,
    horizontalResolutionUnit: "PPI",
    widthUnit: "Inches",
    verticalResolution: inches.y,
    verticalResolutionUnit: "PPI",
    heightUnit: "Inches",
  } as const;
  return { iccProfile: icc, resolutionInfo };
}

function documentOf({ picture, layers }: LayeredPicture, settings: WriteSettings, large: boolean): Psd {
  const type = storedType(picture, settings), colours = colourChannels(picture);
  const format = {
    bitsPerChannel: type === "u8" ? 8 : 16,
    colorMode: colours === 1 ? COLOUR_MODE.grey : COLOUR_MODE.rgb,
  };
  function psdLayer({ name, frame, mask, x, y, opacity }: Layer, at: number): PsdLayer {
    const bounds = { left: x, top: y, right: x + frame.width, bottom: y + frame.height };
    const pixels = convertFrame(frame, { type, channels: colours + Number(hasAlpha(frame)) as Channels });
    const channels = channelsOf(pixels, mask && convertFrame(mask, { type }), at === 0, large);
    return {
      name,
      opacity,
      ...bounds,
      mask: mask && { ...bounds, defaultColor: 0 },
      rawData: { ...format, large, channels },
    };
  }
  return {
    width: picture.width,
    height: picture.height,
    ...format,
    imageData: convertFrame(picture, { channels: 4, type }),
    imageResources: resourcesOf(picture),
    children: layers.map(psdLayer),
  };
}

/** Writes one of the two Photoshop formats. */
export function psdEncoder(format: "psd" | "psb"): CodecFunctions {
  const psb = format === "psb", advice = psb ? "" : "; write a .psb";
  return {
    async encodeLayers(layered, settings): Promise<Uint8Array> {
      const frames = [layered.picture, ...layered.layers.map(({ frame }) => frame)], most = LONGEST_SIDE[format];
      const long = frames.find(({ width, height }) => Math.max(width, height) > most);
      if (long) {
        throw new FormatError(
          `a ${format} is at most ${most} pixels a side, not ${long.width}x${long.height}${advice}`,
        );
      }
      const { writePsdUint8Array } = await agPsd();
      try {
        const bytes = withAnnotations(writePsdUint8Array(documentOf(layered, settings, psb), { psb }), layered.picture);
        if (!psb && bytes.length >= MOST_PSD_BYTES) throw new Error(`they take more than 2 GB${advice}`);
        return bytes;
      } catch (error) {
        throw new FormatError(`cannot write these layers as ${format}: ${messageOf(error)}`, { cause: error });
      }
    },
  };
}
