// A night sky that turns about a pole, with a truth to compare against.
import { createFrame, randomAt, SAMPLE_RANGE } from "../../mod.ts";

export const WIDTH = 200, HEIGHT = 150, SKY = 22;
const POLE = { x: 60, y: 40 };

/** Stars on circles of their own, so that no two trails touch. The last two are faint. */
export const STARS = Array.from({ length: 12 }, (_, k) => ({
  radius: 22 + 8 * k,
  angle: 0.15 + 0.5 * randomAt(3, k),
  peak: k === 5 || k === 9 ? 22 : 90 + 100 * randomAt(4, k),
}));

export function placeOf({ radius, angle }, turned) {
  return { x: POLE.x + radius * Math.cos(angle + turned), y: POLE.y + radius * Math.sin(angle + turned) };
}

/** Frames that are `turn` apart, with the shutter open for the share `open` of that. */
export function turningSky({ count = 12, turn = 0.06, open = 0.3, type = "u8", noise = 3, extra = () => 0 } = {}) {
  return Array.from({ length: count }, (_, f) => {
    const frame = createFrame({ width: WIDTH, height: HEIGHT, channels: 3, type }, { name: `night-${f}` });
    const light = new Float32Array(WIDTH * HEIGHT);
    for (const star of STARS) {
      for (let moment = 0; moment < 8; moment++) {
        const { x, y } = placeOf(star, turn * (f + open * moment / 7));
        for (let v = Math.floor(y) - 3; v <= y + 4 && v < HEIGHT; v++) {
          for (let u = Math.floor(x) - 3; u <= x + 4; u++) {
            light[v * WIDTH + u] += star.peak / 8 * Math.exp(-((u - x) ** 2 + (v - y) ** 2) / 2);
          }
        }
      }
    }
    frame.data.forEach((_, i) => {
      const p = Math.floor(i / 3), grain = noise * (randomAt(f, i) + randomAt(f + 999, i) - 1);
      const level = Math.min(
        255,
        Math.max(0, SKY + light[p] + grain + extra(p % WIDTH, Math.floor(p / WIDTH), i % 3, f)),
      );
      frame.data[i] = type === "f32" ? level / 255 : Math.round(level * SAMPLE_RANGE[type] / 255);
    });
    return frame;
  });
}

/** The brightest channel of the pixel nearest to a place, above the sky, in 8-bit levels. */
export function lightAt({ data, type, width }, { x, y }) {
  const i = (Math.round(y) * width + Math.round(x)) * 3;
  return Math.max(...data.subarray(i, i + 3)) * 255 / SAMPLE_RANGE[type] - SKY;
}

/** The light along a star's way, from one turn to another. */
export function lightAlong(picture, star, from, to) {
  return Array.from({ length: 100 }, (_, k) => placeOf(star, from + (to - from) * k / 99))
    .filter(({ y }) => y < HEIGHT - 8).map((place) => lightAt(picture, place));
}
