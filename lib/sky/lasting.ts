import { SAMPLE_BYTES, type Samples, type Shape } from "../core/frame.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import { skyKernels } from "../kernels/sky/mod.ts";

/**
 * Follows the greatest value that each sample keeps up for three frames in a row. A star has moved on by then, and a
 * hot pixel has not, even if it shines in only a part of the frames.
 */
export class LastingLight {
  readonly #room: number;
  readonly #state: Samples;

  /** Takes its memory from a slice job. */
  constructor({ arena, maxPixels, shape }: { arena: Arena; maxPixels: number; shape: Shape }) {
    this.#room = Math.ceil(maxPixels * shape.channels / 16) * 16;
    this.#state = arena.samples(shape.type, 3 * this.#room);
  }

  /** Takes in the next frames. `planes` are two for its own use and the result, all of the frames' format. */
  add({ data, type, stride, count, pixels, channels }: Slice, planes: readonly [Samples, Samples, Samples]): void {
    const room = this.#room, state = this.#state, length = pixels * channels;
    planes.forEach((plane, row) => state.set(plane, row * room));
    skyKernels.followLasting(data, SAMPLE_BYTES[type], stride, count, length, state, room);
    planes.forEach((plane, row) => plane.set(state.subarray(row * room, row * room + length)));
  }
}
