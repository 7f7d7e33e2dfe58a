/** An EXIF orientation: 1 is upright, 6 needs a quarter turn clockwise. */
export type Orientation = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

/** The colours of a mosaic's top left two by two pixels, row by row. */
export type BayerPattern = "RGGB" | "GRBG" | "GBRG" | "BGGR";

/** The colour spaces that have a name. */
export type ColourSpaceName = "srgb" | "display-p3" | "adobe-rgb" | "prophoto" | "rec2020";

/** An RGB colour space. Of a grey frame, only the transfer counts. */
export interface RgbSpace {
  /** Those of a named space, or the chromaticities x and y of red, green, blue and white. */
  readonly primaries: ColourSpaceName | readonly number[];
  /** From samples to light: sRGB's curve, one of the two for HDR, or a power such as 2.2. */
  readonly transfer: "srgb" | "pq" | "hlg" | number;
}

/** Pixels per unit of length. */
export interface Resolution {
  /** Along a row. */
  readonly x: number;
  /** Down a column. */
  readonly y: number;
  /** With `none`, only the ratio of the two has a meaning. */
  readonly unit: "inch" | "centimetre" | "none";
}

/** A rectangle of pixels. */
export interface Rectangle {
  /** The left column. */
  readonly x: number;
  /** The top row. */
  readonly y: number;
  /** Columns. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
}

/** How the file that a frame came from stores it. */
export interface Storage {
  /** The method, in lower case, such as `none`, `lzw` or `zip`. */
  readonly compression?: string;
  /** The JPEG quality whose tables are nearest to the file's. */
  readonly quality?: number;
  /** Luma samples for each chroma sample, across and down. */
  readonly sampling?: readonly [number, number];
  /** Whether it is progressive or interlaced. */
  readonly interlaced?: boolean;
  /** The entries of its palette, if it has one. */
  readonly colours?: number;
  /** Whether it holds CMYK, which has been read as RGB. */
  readonly inks?: boolean;
}

/** What is known about a frame besides its pixels. It is plain data, and all of it is optional. */
export interface Metadata {
  /** The file that the frame came from, or another label for messages. */
  readonly name?: string;
  /** Which picture of that file, from 0, where it holds several. */
  readonly index?: number;
  /** The name of the codec that read it. */
  readonly format?: string;
  /** Bits a sample in the file, where that differs from the sample type. */
  readonly depth?: number;
  /** The numbers in the file that stand for black and for white, where `depth` does not tell them. */
  readonly levels?: { readonly black: number; readonly white: number };
  /** How that file stores it. */
  readonly storage?: Storage;
  /** Seconds from the start of a video. */
  readonly time?: number;
  /**
   * Has a video of this frame keep its `time`: whether frames come at uneven times, and the file with their sound.
   * @internal
   */
  readonly recording?: { readonly isUneven: boolean; readonly sound?: string };
  /**
   * Whether it is made to lie over another video, so that a video of it must keep its alpha.
   * @internal
   */
  readonly isOverlay?: boolean;
  /** When it was taken, in milliseconds since 1970. */
  readonly taken?: number;
  /** How the stored pixels must be turned to stand upright. */
  readonly orientation?: Orientation;
  /** The ICC profile. */
  readonly icc?: Uint8Array;
  /** The colour space, where the file declares it without a profile. `colourSpaceOf` tells it in either case. */
  readonly colours?: RgbSpace;
  /** The CMYK profile by which its inks were read, or are to be made if its `colourSpace` is `cmyk`. */
  readonly inkProfile?: Uint8Array;
  /** The EXIF block, from its TIFF header on. */
  readonly exif?: Uint8Array;
  /** The XMP packet, which is XML. */
  readonly xmp?: Uint8Array;
  /** The IPTC records, in the binary form of the Information Interchange Model. */
  readonly iptc?: Uint8Array;
  /** The print resolution. */
  readonly resolution?: Resolution;
  /** The size of the canvas that the frame lies on, and the frame's offset on it. */
  readonly page?: Rectangle;
  /** The colour that the file suggests for what lies behind it, as RGBA from 0 to 1. Absent for white. */
  readonly background?: readonly [number, number, number, number];
  /** Seconds that an animation shows this frame. */
  readonly delay?: number;
  /** What an animation does with the frame's area afterwards. */
  readonly dispose?: "none" | "background" | "previous";
  /** How often an animation plays; 0 is for ever. */
  readonly loop?: number;
  /** Present when the grey samples are a colour mosaic. */
  readonly bayer?: BayerPattern;
  /** What the three colour channels hold, in lower case, such as `lab` or `rgb` for linear light. Absent for sRGB. */
  readonly colourSpace?: string;
  /** Texts by name, such as `comment` and `label`. */
  readonly properties?: Readonly<Record<string, string>>;
}
