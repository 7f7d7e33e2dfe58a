// Colour spaces, as changes in place from and to sRGB. Components are scaled to run from 0 to 1, as in ImageMagick.
import { inverse } from "../../core/matrix.ts";
import { hsbToRgb, hslToRgb, hwbToRgb, rgbToHsb, rgbToHsl, rgbToHwb, type Triple } from "./hue.ts";
import { reciprocal, tabulated } from "./numbers.ts";

type Change = (pixel: Triple) => void;

/** The way into a space from sRGB, and the way back. */
export type Space = readonly [into: Change, back: Change];

/** An sRGB value as linear light. */
export function toLinear(value: number): number {
  return value <= 0.0404482362771076 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** Linear light as an sRGB value. */
export function fromLinear(value: number): number {
  return value <= 0.0031306684425005883 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

function eachOf(into: (value: number) => number, back: (value: number) => number): Space {
  const all = (curve: (value: number) => number): Change => (pixel) => {
    for (let c = 0; c < 3; c++) pixel[c] = curve(pixel[c]);
  };
  return [all(into), all(back)];
}

function multiply(pixel: Triple, by: readonly number[]): void {
  const first = pixel[0], second = pixel[1], third = pixel[2];
  for (let c = 0; c < 3; c++) pixel[c] = by[3 * c] * first + by[3 * c + 1] * second + by[3 * c + 2] * third;
}

/** A matrix, after which `offsets` are added. */
function linear(matrix: readonly number[], offsets = [0, 0.5, 0.5]): Space {
  const undoing = inverse(matrix);
  return [(pixel) => {
    multiply(pixel, matrix);
    for (let c = 0; c < 3; c++) pixel[c] += offsets[c];
  }, (pixel) => {
    for (let c = 0; c < 3; c++) pixel[c] -= offsets[c];
    multiply(pixel, undoing);
  }];
}

function through([intoFirst, backFirst]: Space, [into, back]: Space): Space {
  return [(pixel) => (intoFirst(pixel), into(pixel)), (pixel) => (back(pixel), backFirst(pixel))];
}

/** Luma, and its scaled differences from blue and red. */
function differences(red: number, blue: number, blueScale = 0.5 / (1 - blue), redScale = 0.5 / (1 - red)): Space {
  const luma = [red, 1 - red - blue, blue];
  const less = (channel: number, scale: number): number[] =>
    luma.map((share, c) => (Number(c === channel) - share) * scale);
  return linear([...luma, ...less(2, blueScale), ...less(0, redScale)]);
}

const WHITE = [0.950456, 1, 1.088754], KNEE = 6 / 29;

/** The cube root of CIE lightness, which is straight near black. */
function compress(value: number): number {
  return value > KNEE ** 3 ? Math.cbrt(value) : value / (3 * KNEE * KNEE) + 4 / 29;
}

function expand(value: number): number {
  return value > KNEE ? value * value * value : (value - 4 / 29) * 3 * KNEE * KNEE;
}

const LIGHT = eachOf(tabulated(toLinear), tabulated(fromLinear)), LIGHTNESS = eachOf(tabulated(compress), expand);

function xyz(): Space {
  const matrix = [0.4124564, 0.3575761, 0.1804375, 0.2126729, 0.7151522, 0.072175, 0.0193339, 0.119192, 0.9503041];
  return through(LIGHT, linear(matrix, [0, 0, 0]));
}

function lab(): Space {
  const relative = linear([1 / WHITE[0], 0, 0, 0, 1, 0, 0, 0, 1 / WHITE[2]], [0, 0, 0]);
  const opponents = linear([0, 1.16, 0, 500 / 255, -500 / 255, 0, 0, 200 / 255, -200 / 255], [-0.16, 0.5, 0.5]);
  return [xyz(), relative, LIGHTNESS, opponents].reduce(through);
}

const POLAR: Space = [(pixel) => {
  const a = pixel[1] - 0.5, b = pixel[2] - 0.5, turn = Math.atan2(b, a) / (2 * Math.PI);
  pixel[1] = Math.hypot(a, b) + 0.5;
  pixel[2] = turn < 0 ? turn + 1 : turn;
}, (pixel) => {
  const chroma = pixel[1] - 0.5, angle = 2 * Math.PI * pixel[2];
  pixel[1] = chroma * Math.cos(angle) + 0.5;
  pixel[2] = chroma * Math.sin(angle) + 0.5;
}];

/** The chromaticity u′, v′ of an XYZ colour. */
function chromaticity([x, y, z]: readonly number[]): [number, number] {
  const scale = reciprocal(x + 15 * y + 3 * z);
  return [4 * x * scale, 9 * y * scale];
}

function luv(): Space {
  const [whiteU, whiteV] = chromaticity(WHITE);
  const opponents: Space = [(pixel) => {
    const [u, v] = chromaticity(pixel), lightness = 116 * compress(pixel[1]) - 16;
    pixel[0] = lightness;
    pixel[1] = 13 * lightness * (u - whiteU);
    pixel[2] = 13 * lightness * (v - whiteV);
  }, (pixel) => {
    const scale = pixel[0] > 0 ? 1 / (13 * pixel[0]) : 0, u = pixel[1] * scale + whiteU, v = pixel[2] * scale + whiteV;
    const y = pixel[1] = expand((pixel[0] + 16) / 116);
    pixel[0] = y * 9 * u * reciprocal(4 * v);
    pixel[2] = y * (12 - 3 * u - 20 * v) * reciprocal(4 * v);
  }];
  return [xyz(), opponents, linear([1 / 100, 0, 0, 0, 1 / 354, 0, 0, 0, 1 / 262], [0, 134 / 354, 140 / 262])].reduce(
    through,
  );
}

/** Hue as an angle, saturation and the mean of the channels. */
const HSI: Space = [(pixel) => {
  const [red, green, blue] = pixel, mean = (red + green + blue) / 3;
  const turn = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) / (2 * Math.PI);
  pixel[0] = turn < 0 ? turn + 1 : turn;
  pixel[1] = mean > 0 ? 1 - Math.min(red, green, blue) / mean : 0;
  pixel[2] = mean;
}, (pixel) => {
  const [hue, saturation, mean] = pixel;
  for (let c = 0; c < 3; c++) pixel[c] = Math.cos(2 * Math.PI * (hue - c / 3));
  const scale = saturation / -Math.min(pixel[0], pixel[1], pixel[2]);
  for (let c = 0; c < 3; c++) pixel[c] = mean * (1 + scale * pixel[c]);
}];

/** Hue, chroma and luma. */
const HCL: Space = [(pixel) => {
  const luma = 0.298839 * pixel[0] + 0.586811 * pixel[1] + 0.11435 * pixel[2];
  rgbToHsb(pixel);
  pixel[1] *= pixel[2];
  pixel[2] = luma;
}, (pixel) => {
  const luma = pixel[2];
  pixel[2] = pixel[1];
  pixel[1] = 1;
  hsbToRgb(pixel);
  const missing = luma - (0.298839 * pixel[0] + 0.586811 * pixel[1] + 0.11435 * pixel[2]);
  for (let c = 0; c < 3; c++) pixel[c] += missing;
}];

const UNCHANGED: Space = [() => {}, () => {}];

/** Each space by its name. */
export const SPACES: Readonly<Record<string, () => Space>> = {
  srgb: () => UNCHANGED,
  cmyk: () => UNCHANGED,
  rgb: () => LIGHT,
  xyz,
  lab,
  lch: () => through(lab(), POLAR),
  luv,
  hsi: () => HSI,
  hsl: () => [rgbToHsl, hslToRgb],
  hsb: () => [rgbToHsb, hsbToRgb],
  hwb: () => [rgbToHwb, hwbToRgb],
  hcl: () => HCL,
  cmy: () => linear([-1, 0, 0, 0, -1, 0, 0, 0, -1], [1, 1, 1]),
  ycbcr: () => differences(0.298839, 0.11435),
  rec709ycbcr: () => differences(0.212656, 0.072186),
  yuv: () => differences(0.298839, 0.11435, 0.492, 0.877),
  ydbdr: () => differences(0.298839, 0.11435, 1.505, -1.902),
  yiq: () => linear([0.298839, 0.586811, 0.11435, 0.595716, -0.274453, -0.321263, 0.211456, -0.522591, 0.311135]),
  ohta: () => linear([1 / 3, 1 / 3, 1 / 3, 0.5, 0, -0.5, -0.25, 0.5, -0.25]),
};
