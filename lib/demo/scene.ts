// The demo's backdrop: dunes before mountains, in the evening.
import { noise, roughNoise, smoothStep } from "./noise.ts";

/** Red, green and blue from 0 to 255. */
export type Colour = readonly [number, number, number];

/** Lays a colour over the pixel at an offset. */
export function paint(pixels: Uint8ClampedArray | Float32Array, at: number, colour: Colour, share: number): void {
  for (let c = 0; c < 3; c++) pixels[at + c] += (colour[c] - pixels[at + c]) * share;
}

/** From the farthest: height on the picture, height of the peaks, their width, and colour. */
const RANGES: readonly (readonly [level: number, relief: number, scale: number, colour: Colour])[] = [
  [0.77, 0.3, 3.1, [206, 160, 158]],
  [0.8, 0.22, 2.3, [168, 134, 152]],
  [0.82, 0.13, 1.7, [134, 116, 144]],
];

const SUN = { x: 1.52, y: 0.5 }, HAZE: Colour = [250, 204, 164];

function sky(pixel: Float32Array, x: number, y: number): void {
  pixel.set([92, 146, 200]);
  paint(pixel, 0, [190, 200, 214], smoothStep(-0.1, 0.45, y));
  paint(pixel, 0, [255, 206, 150], smoothStep(0.25, 0.68, y));
  const fromSun = Math.sqrt((x - SUN.x) ** 2 + (y - SUN.y) ** 2);
  paint(pixel, 0, [255, 232, 186], Math.exp(-fromSun * 4.5));
  paint(pixel, 0, [255, 234, 220], smoothStep(0.52, 0.8, roughNoise(x * 2.2 + y * 2, y * 13, 5)) * 0.6);
  paint(pixel, 0, [255, 251, 234], smoothStep(0.042, 0.036, fromSun));
}

function sand(pixel: Float32Array, x: number, depth: number): void {
  const away = 1 / (0.12 + depth * 2.4), across = (x - 1) * away;
  const ripples = Math.sin(away * 42 + roughNoise(across * 5, away * 4, 3) * 22 + across * 9);
  pixel.set([240, 198, 146]);
  paint(pixel, 0, [214, 154, 108], roughNoise(across * 1.5, away * 2, 3) * (0.4 + depth * 3));
  paint(pixel, 0, [176, 122, 98], smoothStep(0.2, 1, ripples) * smoothStep(0, 0.15, depth) * 0.3);
  paint(pixel, 0, [150, 106, 84], noise(x * 420, depth * 520) ** 3 * 0.3);
}

/** Draws the backdrop as RGB. Lengths are measured in picture heights. */
export function drawScene(width: number, height: number): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(width * height * 3), pixel = new Float32Array(3), edge = 0.8 / height;
  for (let column = 0; column < width; column++) {
    const x = column / height, dunes = 0.79 + 0.03 * noise(x * 1.6, 40);
    const crests = RANGES.map(([level, relief, scale], i) => level - relief * roughNoise(x * scale, 9 * i + 2.5, 7));
    for (let row = 0; row < height; row++) {
      const y = row / height;
      if (y > dunes) sand(pixel, x, y - dunes);
      else if (y < Math.min(...crests) + edge) sky(pixel, x, y);
      for (let i = 0; i < crests.length && y <= dunes; i++) {
        const cover = smoothStep(-edge, edge, y - crests[i]);
        if (cover === 0) continue;
        paint(pixel, 0, RANGES[i][3], cover);
        paint(
          pixel,
          0,
          [96, 88, 124],
          cover * 0.3 * smoothStep(0.35, 0.75, roughNoise(x * 26 + y * 14, y * 17 + i, 3)),
        );
        paint(pixel, 0, HAZE, cover * 0.55 * smoothStep(0, 0.2, y - crests[i]));
      }
      if (y <= dunes) paint(pixel, 0, [236, 192, 142], smoothStep(dunes - 2 * edge, dunes, y));
      pixels.set(pixel, (row * width + column) * 3);
    }
  }
  return pixels;
}
