import type { Frame, Shape } from "../core/frame.ts";
import { randomAt } from "../core/random.ts";
import { athleteAt } from "./athlete.ts";
import { drawFigure } from "./figure.ts";
import { drawScene } from "./scene.ts";

/** The sensor's noise, from its lowest to its highest, in 8-bit levels. */
const GRAIN = 7;
/** So many samples take their noise from one place in a table. */
const STRETCH = 2048;

let scene: Uint8ClampedArray | undefined;

function addGrain(samples: Uint8ClampedArray, grain: Int8Array): void {
  for (let i = 0; i < samples.length; i++) samples[i] += grain[i];
}

/** Draws one of `count` frames of the demo. */
export function drawFrame(shape: Shape, index: number, count: number): Frame {
  const pixels = (scene ??= drawScene(shape.width, shape.height)).slice();
  drawFigure(pixels, shape, athleteAt(index / (count - 1), shape.width / shape.height));
  const grain = Int8Array.from(
    { length: 8191 },
    (_, i) => Math.round((randomAt(index, i) + randomAt(~index, i) - 1) * GRAIN / 2),
  );
  for (let start = 0; start < pixels.length; start += STRETCH) {
    addGrain(
      pixels.subarray(start, start + STRETCH),
      grain.subarray(randomAt(index, -1 - start) * (grain.length - STRETCH)),
    );
  }
  return { ...shape, meta: {}, data: new Uint8Array(pixels.buffer) };
}
