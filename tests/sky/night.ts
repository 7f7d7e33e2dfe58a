// A landscape under stars that turn behind a real lens, with the truth to compare against.
import { createFrame, randomAt, SAMPLE_RANGE } from "../../mod.ts";

export const WIDTH = 300, HEIGHT = 220;
const FOCAL = 220, UNIT = Math.hypot(WIDTH, HEIGHT) / 2, MIDDLE = [(WIDTH - 1) / 2, (HEIGHT - 1) / 2];
const POLE = [-0.6, -0.64, 0.48];

export const horizonAt = (x) => 160 + 9 * Math.sin(x / 23) + 4 * Math.sin(x / 7);
/** A trunk, and two twigs of two pixels. */
export const isTree = (x, y) =>
  (Math.abs(x - 200) < 2.5 && y > 110) || (y > 85 && y <= 120 && Math.abs(Math.abs(x - 200) - (120 - y)) < 1.5);
export const isGround = (x, y) => y > horizonAt(x) || isTree(x, y);

function turned([x, y, z], angle) {
  const [a, b, c] = POLE, cos = Math.cos(angle), sin = Math.sin(angle), along = (a * x + b * y + c * z) * (1 - cos);
  return [
    x * cos + (b * z - c * y) * sin + a * along,
    y * cos + (c * x - a * z) * sin + b * along,
    z * cos + (a * y - b * x) * sin + c * along,
  ];
}

/** Where the stars are once the sky has turned by an angle, behind a lens with barrel distortion. */
export function starsAt(angle, { barrel = 0, stars = 260, seed = 1 } = {}) {
  return Array.from({ length: stars }, (_, k) => {
    const ray = [(randomAt(seed, k) - 0.5) * 1.3 * WIDTH, (randomAt(seed + 1, k) - 0.5) * 1.3 * HEIGHT, FOCAL];
    const [x, y, z] = turned(ray, angle), u = x / z * FOCAL, v = y / z * FOCAL;
    const shrink = 1 / (1 + barrel * (u * u + v * v) / UNIT ** 2);
    return { x: MIDDLE[0] + u * shrink, y: MIDDLE[1] + v * shrink, peak: 25 + 150 * randomAt(seed + 2, k) ** 3 };
  });
}

function groundLevel(x, y) {
  const block = (side) => randomAt(side, Math.floor(x / side) + 999 * Math.floor(y / side));
  return isTree(x, y) ? 8 : 4 + 14 * block(9) + 10 * block(4);
}

/**
 * One frame, in 8-bit levels before its type is applied. `knock` moves the camera by whole pixels, and `extra` adds
 * light to a channel of a pixel.
 */
export function nightFrame(f, options = {}) {
  const { turn = 0.012, noise = 5, type = "u8", channels = 3, ground = true, knock = () => [0, 0], extra } = options;
  const frame = createFrame({ width: WIDTH, height: HEIGHT, channels, type }, { name: `night-${f}` });
  const light = new Float32Array(WIDTH * HEIGHT), [right, down] = knock(f);
  for (const star of starsAt(turn * f, options)) {
    const x = star.x + right, y = star.y + down;
    for (let v = Math.max(0, Math.floor(y) - 3); v <= y + 4 && v < HEIGHT; v++) {
      for (let u = Math.max(0, Math.floor(x) - 3); u <= x + 4 && u < WIDTH; u++) {
        light[v * WIDTH + u] += star.peak * Math.exp(-((u - x) ** 2 + (v - y) ** 2) / 2);
      }
    }
  }
  for (let y = 0, i = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const hidden = ground && isGround(x - right, y - down);
      const level = hidden ? groundLevel(x - right + 36, y - down + 36) : 40 + y / 12 + light[y * WIDTH + x];
      for (let c = 0; c < channels; c++, i++) {
        const grain = noise && noise * 2.45 * (randomAt(f + 50, i) + randomAt(f + 999, i) - 1);
        const value = Math.min(255, Math.max(0, level + (hidden ? 0 : 4 * c) + grain + (extra?.(x, y, c, f) ?? 0)));
        frame.data[i] = type === "f32" ? value / 255 : Math.round(value * SAMPLE_RANGE[type] / 255);
      }
    }
  }
  return frame;
}

export function night({ count = 8, ...options } = {}) {
  return Array.from({ length: count }, (_, f) => nightFrame(f, options));
}

/** The first frame without noise or faults. */
export function truthOf(options = {}) {
  return nightFrame(0, { ...options, noise: 0, extra: undefined, type: "f32" });
}

/** The mean of a pixel's colours, in 8-bit levels. */
export function levelAt({ data, width, channels, type }, x, y) {
  const i = (Math.round(y) * width + Math.round(x)) * channels;
  return (channels < 3 ? data[i] : (data[i] + data[i + 1] + data[i + 2]) / 3) * 255 / SAMPLE_RANGE[type];
}

/** The root mean square of the difference in brightness, over the pixels that a test picks. */
export function errorIn(picture, truth, picks) {
  let sum = 0, count = 0;
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      if (!picks(x, y)) continue;
      sum += (levelAt(picture, x, y) - levelAt(truth, x, y)) ** 2;
      count++;
    }
  }
  return count > 0 ? Math.sqrt(sum / count) : NaN;
}

/** The pixels of a truth that a star lights. */
export const onStars = (truth) => (x, y) => !isGround(x, y) && levelAt(truth, x, y) > 60 + y / 12;
