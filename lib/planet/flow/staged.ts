import { type Frame, SAMPLE_RANGE, type Samples, type Shape, shapeOf } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { warpKernels } from "../../kernels/warp/mod.ts";
import { type Interpolation, phaseTable, stage } from "../../operators/geometry/sampler.ts";

/** An opaque frame in the kernels' memory, to be sampled many times with no copies. Its edges are continued. */
export class StagedFrame {
  /** The value of white in what is sampled. */
  readonly white: number;
  readonly #shape: Shape;
  readonly #corner: Samples;
  readonly #stride: number;
  readonly #taps: number;
  readonly #weights: Float32Array;
  readonly #wholeWeights: Int16Array;

  /** It lasts as long as the arena. */
  constructor(arena: Arena, frame: Frame, filter: Interpolation) {
    const { taps, weights, wholeWeights } = phaseTable(filter), { data, stride } = stage(arena, frame, taps, "edge");
    this.white = SAMPLE_RANGE[frame.type];
    this.#shape = shapeOf(frame);
    this.#corner = data.subarray(stride + frame.channels);
    this.#stride = stride;
    this.#taps = taps;
    this.#weights = arena.copy(Float32Array, weights);
    this.#wholeWeights = arena.copy(Int16Array, wholeWeights);
  }

  /** Reads the frame at each position. Pixels lie `step` floats apart in the result, which lies in the arena. */
  sample(arena: Arena, xs: Float32Array, ys: Float32Array, step: number): Float32Array {
    const { width, height, channels } = this.#shape, count = xs.length, room = count + 4, reach = this.#taps / 2;
    const out = arena.take(Float32Array, room * step);
    using scratch = new Arena();
    const columns = scratch.take(Int32Array, room), rows = scratch.take(Int32Array, room), corner = this.#corner;
    warpKernels.locateRow(xs, count, -reach, width - 1 + reach, columns);
    warpKernels.locateRow(ys, count, -reach, height - 1 + reach, rows);
    const where = [this.#stride, channels, columns, rows, count] as const;
    const how = [this.#weights, this.#taps, step, out] as const;
    if (corner instanceof Uint8Array) warpKernels.sampleBytes(corner, ...where, this.#wholeWeights, ...how);
    else warpKernels.sampleFloats(corner as Float32Array, ...where, ...how);
    return out.subarray(0, count * step);
  }
}
