// The package that reads and writes Photoshop files, with the part of its interface that is used here.
import type { Samples } from "../core/frame.ts";

/** Four samples a pixel, also for grey and for masks. */
export interface PsdPixels {
  readonly width: number;
  readonly height: number;
  readonly data: Samples;
}

/** The edges of a layer or a mask on the canvas. */
export interface PsdBounds {
  readonly left?: number;
  readonly top?: number;
  readonly right?: number;
  readonly bottom?: number;
}

/** A channel of a layer, still compressed. */
export interface PsdChannel {
  readonly id: number;
  readonly compression: number;
  readonly data?: Uint8Array;
}

/** A layer, or a group of them from the bottom. */
export interface PsdLayer extends PsdBounds {
  readonly name?: string;
  readonly opacity?: number;
  readonly hidden?: boolean;
  readonly children?: readonly PsdLayer[];
  readonly imageData?: PsdPixels;
  readonly mask?: PsdBounds & {
    readonly defaultColor?: number;
    readonly disabled?: boolean;
    readonly imageData?: PsdPixels;
  };
  readonly rawData?: { readonly large: boolean; readonly channels: readonly PsdChannel[] };
}

/** A document. */
export interface Psd {
  readonly width: number;
  readonly height: number;
  readonly channels?: number;
  readonly bitsPerChannel: number;
  readonly colorMode: number;
  readonly children?: readonly PsdLayer[];
  readonly imageData?: PsdPixels;
  readonly rawCompositeData?: Uint8Array;
  readonly rawCompositeDataInfo?: { readonly globalAlpha: boolean; readonly large: boolean };
  readonly imageResources?: {
    readonly iccProfile?: Uint8Array;
    readonly resolutionInfo?: Readonly<Record<string, number | string>>;
  };
}

interface AgPsd {
  readPsd(bytes: Uint8Array, options: object): Psd;
  writePsdUint8Array(psd: Psd, options: { psb: boolean }): Uint8Array;
  getCompositeImageData(psd: Psd): PsdPixels;
  getLayerImageData(layer: PsdLayer): PsdPixels;
  getLayerMaskImageData(layer: PsdLayer): PsdPixels | undefined;
  initializeCanvas(createCanvas: () => undefined, createPixels: (width: number, height: number) => PsdPixels): void;
}

/** The values of `colorMode`. */
export const COLOUR_MODE = { bitmap: 0, grey: 1, indexed: 2, rgb: 3, cmyk: 4 } as const;

/** The ids of the channels that hold no colour. */
export const CHANNEL = { transparency: -1, mask: -2 } as const;

/** The values of `compression`. */
export const COMPRESSION = { raw: 0, runLength: 1 } as const;

/** Loads the package, and sets it up to work without a canvas. */
export async function agPsd(): Promise<AgPsd> {
  const loaded = await import("npm:ag-psd@34.2.3" as string), psd: AgPsd = loaded.default ?? loaded;
  psd.initializeCanvas(
    () => undefined,
    (width, height) => ({ width, height, data: new Uint8Array(width * height * 4) }),
  );
  return psd;
}
