// Colours as the kernels compare them: multiplied by their alpha, since a faint colour's hue matters little.
import type { Channels } from "../../core/frame.ts";
import type { Arena } from "../../kernels/arena.ts";

/** Multiplies colours by their alpha, if they have one, in place. */
export function premultiply(samples: Uint8Array, channels: Channels): Uint8Array {
  for (let at = channels - 1; channels % 2 === 0 && at < samples.length; at += channels) {
    const alpha = samples[at];
    for (let c = 1; alpha < 255 && c < channels; c++) samples[at - c] = samples[at - c] * alpha / 255 + 0.5;
  }
  return samples;
}

/** Colours in the layout that the kernels search. The last one is repeated to fill its block. */
export function searchTable(
  arena: Arena,
  colours: ArrayLike<number>,
  channels: number,
): { table: Int16Array; blocks: number } {
  const count = colours.length / channels, blocks = Math.ceil(count / 4);
  const table = arena.take(Int16Array, 16 * blocks).fill(0);
  for (let entry = 0; entry < 4 * blocks; entry++) {
    const from = Math.min(entry, count - 1) * channels, to = (entry >> 2) * 16 + (entry & 3) * 2;
    for (let c = 0; c < channels; c++) table[to + (c >> 1) * 8 + (c & 1)] = Math.round(colours[from + c]);
  }
  return { table, blocks };
}
