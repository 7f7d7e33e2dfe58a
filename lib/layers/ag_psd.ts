// The package that reads and writes Photoshop files.
import type * as AgPsd from "npm:ag-psd@34.2.3";
import { importPackage } from "../host/runtime.ts";

/** A document. */
export type Psd = AgPsd.Psd;

/** What a document holds beside its pixels. */
export type PsdResources = AgPsd.ImageResources;

/** A layer, or a group of them from the bottom. */
export type PsdLayer = AgPsd.Layer;

/** A channel of a layer, still compressed. */
export type PsdChannel = AgPsd.LayerRawDataChannel;

/** Four samples a pixel, also for grey and for masks. */
export type PsdPixels = AgPsd.PixelData;

/** The edges of a layer or a mask on the canvas. */
export type PsdBounds = Pick<PsdLayer, "left" | "top" | "right" | "bottom">;

/** The values of `colorMode`. */
export const COLOUR_MODE = { bitmap: 0, grey: 1, indexed: 2, rgb: 3, cmyk: 4 } as const;

/** The ids of the channels that hold no colour. */
export const CHANNEL = { transparency: -1, mask: -2 } as const;

/** The values of `compression`. */
export const COMPRESSION = { raw: 0, runLength: 1 } as const;

/** Loads the package, and sets it up to work without a canvas. */
export async function agPsd(): Promise<typeof AgPsd> {
  const loaded = await importPackage<typeof AgPsd & { default?: typeof AgPsd }>("npm:ag-psd@34.2.3");
  const psd = loaded.default ?? loaded;
  psd.initializeCanvas(
    () => undefined as never,
    (width, height) => ({ width, height, data: new Uint8Array(width * height * 4) }) as unknown as ImageData,
  );
  return psd;
}
