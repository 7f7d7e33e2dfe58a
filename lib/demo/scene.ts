// The demo's backdrop: the sun going down between mountains, over a flooded salt flat. Lengths are in picture heights.
import { noise, roughNoise, smoothStep } from "./noise.ts";

/** Red, green and blue from 0 to 255. */
export type Colour = readonly [number, number, number];

/** Where the athlete's feet are, and the sun. */
export const GROUND = 0.83, SUN = { x: 1.02, y: 0.675 };
const HORIZON = 0.745;

/** Lays a colour over the pixel at an offset. */
export function paint(pixels: Uint8ClampedArray | Float32Array, at: number, colour: Colour, share: number): void {
  for (let c = 0; c < 3 && share > 0; c++) pixels[at + c] += (colour[c] - pixels[at + c]) * share;
}

const ZENITH: Colour = [44, 86, 150], BLUE: Colour = [122, 146, 192], ROSE: Colour = [236, 170, 160];
const AMBER: Colour = [255, 166, 92], GLOW: Colour = [255, 216, 136], DISC: Colour = [255, 252, 228];
const CLOUD: Colour = [112, 100, 148], LIT_CLOUD: Colour = [255, 178, 146];
/** How much of each colour the water takes where it is looked down on. */
const ABSORBED: Colour = [0.72, 0.78, 0.58];

/** From the farthest: the height of the peaks, their width, and their colour. */
const RANGES: readonly (readonly [relief: number, scale: number, colour: Colour])[] = [
  [0.2, 3.1, [196, 130, 136]],
  [0.13, 3.9, [150, 100, 130]],
  [0.06, 5.3, [104, 76, 116]],
];

function sky(pixel: Float32Array, x: number, y: number): void {
  const fromSun = Math.sqrt((0.55 * (x - SUN.x)) ** 2 + (y - SUN.y) ** 2), glow = Math.exp(-fromSun * 4.2);
  pixel.set(ZENITH);
  paint(pixel, 0, BLUE, smoothStep(-0.12, 0.36, y + 0.25 * glow));
  paint(pixel, 0, ROSE, smoothStep(0.22, 0.6, y + 0.25 * glow));
  paint(pixel, 0, AMBER, smoothStep(0.46, 0.8, y + 0.1 * glow));
  paint(pixel, 0, GLOW, Math.min(1, 1.25 * glow));
  // The clouds lie on a ceiling that is seen in perspective, and are lit from below.
  const away = 1 / (HORIZON + 0.22 - y), across = (x - SUN.x) * away * 1.5 + 40, along = away * 5.2 + 0.35 * across;
  const density = roughNoise(across, along, 6), cover = smoothStep(0.5, 0.72, density) * smoothStep(0.7, 0.45, y);
  if (cover > 0) {
    const lit = smoothStep(-0.07, 0.07, density - roughNoise(across, along + 0.16, 4));
    paint(pixel, 0, CLOUD, 0.6 * cover * (1 - glow));
    paint(pixel, 0, LIT_CLOUD, cover * lit * Math.min(0.9, 0.55 + 2 * glow));
  }
  const fromCentre = Math.sqrt((x - SUN.x) ** 2 + (y - SUN.y) ** 2);
  paint(pixel, 0, DISC, Math.max(smoothStep(0.03, 0.026, fromCentre), 0.9 * Math.exp(-fromCentre * 17)));
}

function drawAboveHorizon(pixels: Uint8ClampedArray, column: number, width: number, height: number): void {
  const x = column / height, pixel = new Float32Array(3), edge = 0.8 / height, aside = Math.abs(x - SUN.x);
  const crests = RANGES.map(([relief, scale], i) =>
    HORIZON - relief * (0.12 + smoothStep(0, 0.9, aside)) * roughNoise(x * scale, 9 * i + 2.5, 7)
  );
  for (let row = 0; row <= HORIZON * height; row++) {
    const y = row / height;
    sky(pixel, x, y);
    for (let i = 0; i < crests.length; i++) {
      if (y < crests[i] - edge) continue;
      const cover = smoothStep(-edge, edge, y - crests[i]);
      paint(pixel, 0, RANGES[i][2], cover);
      paint(pixel, 0, AMBER, cover * (0.25 * smoothStep(0, 0.1, y - crests[i]) + 0.65 * Math.exp(-aside * 3.5)));
    }
    pixels.set(pixel, (row * width + column) * 3);
  }
}

/** How far the ripples move a reflection at a point, from -1 to 1. They are finer in the distance. */
export function rippleAt(x: number, y: number): number {
  const away = 1 / (y - HORIZON + 0.06);
  return 2 * (0.6 * noise((x - 1) * away * 1.1, away * 11) + 0.4 * noise((x - 1) * away * 3, away * 31)) - 1;
}

function drawWater(pixels: Uint8ClampedArray, column: number, width: number, height: number): void {
  const horizon = Math.floor(HORIZON * height);
  for (let row = horizon + 1; row < height; row++) {
    const depth = (row - horizon) / height, ripple = rippleAt(column / height, row / height);
    const mirrored = Math.min(horizon - 1, horizon - (depth * 1.25 + ripple * (0.002 + 0.16 * depth)) * height);
    const from = (Math.floor(mirrored) * width + column) * 3, at = (row * width + column) * 3;
    for (let c = 0; c < 3; c++) {
      pixels[at + c] = pixels[from + c] + (pixels[from + width * 3 + c] - pixels[from + c]) * (mirrored % 1);
    }
    // The sun is far brighter than white, so its reflection is not dimmed.
    const glare = smoothStep(680, 730, pixels[at] + pixels[at + 1] + pixels[at + 2]),
      dimming = (0.1 + depth * (2.6 + 0.5 * ripple)) * (1 - glare);
    for (let c = 0; c < 3; c++) pixels[at + c] *= 1 - dimming * ABSORBED[c];
  }
}

/** Draws the backdrop as RGB. */
export function drawScene(width: number, height: number): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(width * height * 3);
  for (let column = 0; column < width; column++) {
    drawAboveHorizon(pixels, column, width, height);
    drawWater(pixels, column, width, height);
  }
  return pixels;
}
