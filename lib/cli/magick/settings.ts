// What the setting options leave for later operators. Colours stay text, checked when they are set.
import type { WriteSettings } from "../../core/codec.ts";
import type { Metadata, Resolution } from "../../core/metadata.ts";
import type { Gravity } from "../../operators/composing/gravity.ts";
import type { Geometry } from "./parse/geometry.ts";

/** The channels that `-channel` names. In a grey image, red stands for grey. */
export interface ChannelChoice {
  readonly red: boolean;
  readonly green: boolean;
  readonly blue: boolean;
  readonly alpha: boolean;
  /** The fourth ink of CMYK. */
  readonly black: boolean;
  /** Whether `Sync` was among them: the channels are then treated as one. */
  readonly sync: boolean;
}

/** The settings at one point of a command. Words from a list of choices are in lower case, without hyphens. */
export interface Settings {
  /** Absent until `-gravity`, which is not quite `northwest` for text. */
  readonly gravity?: Gravity;
  /** Absent until `-channel`, and after `+channel`: each operator then has its own default. */
  readonly channel?: ChannelChoice;
  /** From 0 to 1. */
  readonly fuzz: number;
  readonly filter?: string;
  readonly virtualPixel: string;
  readonly interpolate?: string;
  /** `none` after `+dither`; absent until either form is used. */
  readonly dither?: "none" | "floydsteinberg" | "riemersma";
  readonly seed?: number;
  /** What `-bias` adds to a convolution, from 0 to 1. */
  readonly bias: number;
  /** The strength of `+noise`. */
  readonly attenuate: number;
  /** `sx, rx, ry, sy, tx, ty` of `-affine`. */
  readonly affine?: readonly number[];

  readonly fill: string;
  readonly stroke: string;
  readonly strokeWidth: number;
  /** Absent until `-background`; each image then has its own. */
  readonly background?: string;
  readonly borderColour: string;
  readonly matteColour: string;
  /** Of `-undercolor` and `-box`. */
  readonly underColour?: string;
  readonly font?: string;
  /** Absent until `-pointsize`; text is then 12 points, or fits its `-size`. */
  readonly pointSize?: number;
  readonly kerning: number;
  readonly interlineSpacing: number;
  readonly interwordSpacing?: number;
  readonly antialias: boolean;
  /** The name of the image that `-tile` fills shapes with; for `montage`, the grid. */
  readonly tile?: string;
  readonly texture?: string;

  readonly compose: string;
  readonly geometry?: Geometry;
  readonly region?: Geometry;
  /** The name of the image that protects pixels from operators. */
  readonly mask?: string;

  readonly size?: Geometry;
  readonly page?: Geometry;
  readonly density?: { readonly x: number; readonly y: number };
  readonly units?: Resolution["unit"];
  readonly depth?: number;
  /** `-delay` as typed. */
  readonly delay?: string;
  readonly dispose?: Metadata["dispose"];
  readonly loop?: number;
  readonly label?: string;
  readonly comment?: string;
  readonly scene?: number;
  readonly scenes?: readonly [first: number, last: number];
  readonly adjoin: boolean;
  readonly format?: string;
  readonly verbose: boolean;
  /** Significant digits of printed numbers. */
  readonly precision: number;
  /** The folder that `mogrify` writes into. */
  readonly path?: string;
  /** The style and heading of `montage`. */
  readonly mode?: string;
  readonly title?: string;
  readonly metric?: string;
  readonly highlightColour?: string;
  readonly lowlightColour?: string;
  /** Of `-quality`, `-compress`, `-interlace`, `-sampling-factor` and `-endian`. */
  readonly writing: WriteSettings;
  /** Of `-define`, with the names in lower case. */
  readonly defines: Readonly<Record<string, string>>;
}

/** The settings at the start of a command. */
export const DEFAULT_SETTINGS: Settings = {
  fuzz: 0,
  virtualPixel: "edge",
  bias: 0,
  attenuate: 1,
  fill: "black",
  stroke: "none",
  strokeWidth: 1,
  borderColour: "#dfdfdf",
  matteColour: "#bdbdbd",
  kerning: 0,
  interlineSpacing: 0,
  antialias: true,
  compose: "over",
  adjoin: true,
  verbose: false,
  precision: 6,
  writing: {},
  defines: {},
};
