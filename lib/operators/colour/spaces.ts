// Colour spaces, as changes in place from and to sRGB. Components are scaled to run from 0 to 1, as in ImageMagick.
import { inverse } from "../geometry/projection.ts";
import { hsbToRgb, hslToRgb, hwbToRgb, rgbToHsb, rgbToHsl, rgbToHwb, type Triple } from "./hue.ts";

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

function light(): Space {
  return eachOf(toLinear, fromLinear);
}

function xyz(): Space {
  const matrix = [0.4124564, 0.3575761, 0.1804375, 0.2126729, 0.7151522, 0.072175, 0.0193339, 0.119192, 0.9503041];
  return through(light(), linear(matrix, [0, 0, 0]));
}

function lab(): Space {
  const relative = linear([1 / WHITE[0], 0, 0, 0, 1, 0, 0, 0, 1 / WHITE[2]], [0, 0, 0]);
  const root = eachOf(
    (value) => value > KNEE ** 3 ? Math.cbrt(value) : value / (3 * KNEE * KNEE) + 4 / 29,
    (value) => value > KNEE ? value * value * value : (value - 4 / 29) * 3 * KNEE * KNEE,
  );
  const opponents = linear([0, 1.16, 0, 500 / 255, -500 / 255, 0, 0, 200 / 255, -200 / 255], [-0.16, 0.5, 0.5]);
  return [xyz(), relative, root, opponents].reduce(through);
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
  rgb: light,
  xyz,
  lab,
  lch: () => through(lab(), POLAR),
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
