// The operators that mix a pixel's channels.
import { UsageError } from "../../core/errors.ts";
import { hasAlpha, type Header } from "../../core/frame.ts";
import { hsbToRgb, hslToRgb, hwbToRgb, rgbToHsb, rgbToHsl, rgbToHwb, type Triple } from "../colour/hue.ts";
import { checkNumber, tabulated } from "../colour/numbers.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { lumaOf } from "./pixels.ts";
import { definePointwise } from "./pointwise.ts";

/** Changes in a hue-based model. */
export interface ModulateOptions {
  /** A factor; 1 changes nothing. */
  readonly brightness?: number;
  /** A factor; 0 gives grey. */
  readonly saturation?: number;
  /** Degrees to turn the hue by. */
  readonly hue?: number;
  /** `hsl` by default. */
  readonly model?: "hsl" | "hsb" | "hwb";
}

/** Which way to change the contrast. */
export interface ContrastOptions {
  /** Lower it. */
  readonly inverse?: boolean;
}

/** A colour and how much of it to use. */
export interface TintOptions {
  /** The colour. */
  readonly colour: ColourLike;
  /** From 0 to 1; or a share each for red, green, blue and, in `colorize`, alpha. */
  readonly amount: number | readonly number[];
}

/** A linear mix of the channels. */
export interface ColourMatrixOptions {
  /** Up to five rows of up to five numbers: the shares of red, green, blue, alpha and a constant in each channel. */
  readonly matrix: readonly (readonly number[])[];
}

const MODELS = { hsl: [rgbToHsl, hslToRgb], hsb: [rgbToHsb, hsbToRgb], hwb: [rgbToHwb, hwbToRgb] };

/** Changes brightness, saturation and hue. */
export const modulate: OperatorFunction<ModulateOptions> = definePointwise<ModulateOptions>(
  "modulate",
  "change brightness, saturation and hue",
  option.declare<ModulateOptions>({
    brightness: option.number("A factor", { default: 1 }),
    saturation: option.number("A factor; 0 gives grey", { default: 1 }),
    hue: option.number("Degrees to turn the hue by", { default: 0 }),
    model: option.choice("The colour model", Object.keys(MODELS), { default: "hsl" }),
  }),
  (_, { brightness = 1, saturation = 1, hue = 0, model = "hsl" }) => {
    const [into, back] = MODELS[model], turn = hue / 360;
    return {
      colour(pixel): void {
        into(pixel);
        pixel[0] += turn;
        pixel[1] *= saturation;
        pixel[2] *= brightness;
        back(pixel);
      },
    };
  },
);

const sineStep = tabulated((value) => (1 - Math.cos(Math.PI * value)) / 2);

/** Raises the contrast by one step, and keeps hue and saturation. */
export const contrast: OperatorFunction<ContrastOptions> = definePointwise<ContrastOptions>(
  "contrast",
  "raise or lower the contrast a little",
  option.declare<ContrastOptions>({ inverse: option.flag("Lower it") }),
  (_, { inverse }) => ({
    colour(pixel): void {
      const most = Math.max(pixel[0], pixel[1], pixel[2]);
      if (most <= 0 || most >= 1) return;
      const change = sineStep(most) - most,
        gain = 1 + (inverse ? -0.5 : 0.5) * change / most;
      for (let c = 0; c < 3; c++) pixel[c] *= gain;
    },
  }),
);

const TINT: option.Declarations<TintOptions> = {
  colour: option.colour("The colour", { required: true }),
  amount: option.value(
    "From 0 to 1; or a share each for red, green, blue and, in `colorize`, alpha",
    "a number or a list",
    (given) => typeof given === "number" || option.isList(given),
    { required: true },
  ),
};

function sharesOf({ amount }: TintOptions): number[] {
  const [red, green = red, blue = red, alpha = 0] = [amount].flat();
  return [red, green, blue, alpha].map((share) => checkNumber("amount", share));
}

/** The channels that a frame needs once each of these is added to its own. */
function channelsWith(header: Header, ...additions: readonly number[][]): Header["channels"] {
  return channelsFor(header, ...additions.map(([red, green, blue]) => [red, green, blue, 1] as const));
}

/** Blends every pixel with a colour. */
export const colorize: OperatorFunction<TintOptions> = definePointwise<TintOptions>(
  "colorize",
  "blend with a colour",
  option.declare<TintOptions>(TINT),
  (header, options) => {
    const colour = parseColour(options.colour), shares = sharesOf(options);
    return {
      channels: channelsWith(header, [...colour], shares),
      colour(pixel, alpha): number {
        for (let c = 0; c < 3; c++) pixel[c] += (colour[c] - pixel[c]) * shares[c];
        return alpha + (colour[3] - alpha) * shares[3];
      },
    };
  },
);

/** Shifts the middle tones towards a colour, and keeps black and white. */
export const tint: OperatorFunction<TintOptions> = definePointwise<TintOptions>(
  "tint",
  "colour the middle tones",
  option.declare<TintOptions>(TINT),
  (header, options) => {
    const colour = parseColour(options.colour),
      shifts = sharesOf(options).map((share, c) => share * colour[c] - lumaOf(colour));
    return {
      channels: channelsWith(header, shifts),
      colour(pixel): void {
        for (let c = 0; c < 3; c++) pixel[c] += shifts[c] * (1 - 4 * (pixel[c] - 0.5) ** 2);
      },
    };
  },
);

/** Mixes the channels. What the matrix leaves out is as in the identity. */
export const colourMatrix: OperatorFunction<ColourMatrixOptions> = definePointwise<ColourMatrixOptions>(
  "colour-matrix",
  "mix the channels",
  option.declare<ColourMatrixOptions>({
    matrix: option.list("Up to five rows: the shares of red, green, blue, alpha and a constant in each channel", {
      required: true,
    }),
  }),
  (header, { matrix }) => {
    if (!matrix?.every((row) => row.every(Number.isFinite))) throw new UsageError("expected rows of numbers as matrix");
    const factors = Float64Array.from(
      { length: 20 },
      (_, i) => matrix[Math.floor(i / 5)]?.[i % 5] ?? Number(i % 6 === 0),
    );
    const mix = (row: number, [red, green, blue]: Triple, alpha: number): number =>
      factors[row] * red + factors[row + 1] * green + factors[row + 2] * blue + factors[row + 3] * alpha +
      factors[row + 4];
    return {
      channels: hasAlpha(header) ? 4 : 3,
      colour(pixel, alpha): number {
        const red = mix(0, pixel, alpha), green = mix(5, pixel, alpha), result = mix(15, pixel, alpha);
        pixel[2] = mix(10, pixel, alpha);
        pixel[0] = red;
        pixel[1] = green;
        return result;
      },
    };
  },
);
