// Scenes seen by a camera whose motion is known.
import { chain, invert, project, shifting } from "../../lib/core/matrix.ts";
import { cornersOf, rotation } from "../../lib/vision/homography.ts";
import { createFrame, randomAt } from "../../mod.ts";

export const SIZE = { width: 240, height: 160 };

function noise(seed, x, y) {
  const column = Math.floor(x), row = Math.floor(y), ease = (t) => t * t * (3 - 2 * t);
  const across = ease(x - column), down = ease(y - row), at = row * 4099 + column;
  const upper = randomAt(seed, at) * (1 - across) + randomAt(seed, at + 1) * across;
  return upper + (randomAt(seed, at + 4099) * (1 - across) + randomAt(seed, at + 4100) * across - upper) * down;
}

/** Endless detail at three scales, from 0 to 1. */
export function texture(seed, x, y) {
  return 0.4 * noise(seed, x / 29, y / 29) + 0.35 * noise(seed + 1, x / 9, y / 9) +
    0.25 * noise(seed + 2, x / 3.3, y / 3.3);
}

export const ground = (x, y) => 0.1 + 0.7 * texture(1, x, y);

/** A frame of a world, with sensor noise. `matrix` takes the frame's pixels to the world's. */
export function shoot(matrix, world = ground, { seed = 0, tone = (value) => value, size = SIZE, grain = 4 } = {}) {
  const frame = createFrame({ ...size, channels: 3, type: "u8" });
  for (let y = 0, i = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const value = world(...project(matrix, x, y), x, y);
      for (let c = 0; c < 3; c++, i++) {
        const level = 255 * tone(value * (1 - 0.1 * c), c) + grain * (randomAt(seed + 99, i) - 0.5);
        frame.data[i] = Math.min(255, Math.max(0, Math.round(level)));
      }
    }
  }
  return frame;
}

/** A frame for each matrix. `worldAt` gives the world of a frame. */
export function film(matrices, worldAt = () => ground, options = {}) {
  return matrices.map((matrix, f) => shoot(matrix, worldAt(f), { ...options, seed: f }));
}

/** The matrices of a camera that shakes in one of the models; the first is the identity. */
export function shaking(model, count, strength = 1) {
  const centre = [SIZE.width / 2, SIZE.height / 2];
  return Array.from({ length: count }, (_, f) => {
    const draw = (k) => f === 0 ? 0 : strength * (2 * randomAt(f, k) - 1), zoom = 1 + 0.02 * draw(3);
    const parts = [shifting(7 * draw(0), 7 * draw(1))], toCentre = shifting(...centre);
    if (model !== "shift") parts.push(rotation(0.03 * draw(2), centre));
    const tilt = [zoom, 0, 0, 0, zoom, 0, 1e-4 * draw(4), 1e-4 * draw(5), 1];
    if (model === "perspective") parts.push(toCentre, tilt, invert(toCentre));
    return chain(...parts);
  });
}

/** The furthest that any measured matrix puts a corner of its frame from the true place. */
export function worstError(states, matrices, size = SIZE) {
  return Math.max(...states.flatMap(({ matrix }, f) => {
    const truth = cornersOf(matrices[f], size);
    return cornersOf(matrix, size).map(([x, y], i) => Math.hypot(x - truth[i][0], y - truth[i][1]));
  }));
}
