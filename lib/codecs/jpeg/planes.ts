import { Arena } from "../../kernels/arena.ts";
import { jpegDecodeKernels } from "../../kernels/jpeg_decode/mod.ts";
import { IDCT_FACTORS, QUARTER_FACTORS } from "../../kernels/jpeg_decode/pixels.ts";
import type { Geometry } from "./geometry.ts";

interface SamplePlane {
  readonly offset: number;
  readonly stride: number;
  /** Rows in a unit; the plane holds twice as many. */
  readonly rows: number;
  readonly shrinkX: number;
  readonly shrinkY: number;
  readonly table: Int16Array;
}

/** The samples of the last two rows of units, which is as far as upsampling reaches, and their way to pixels. */
export class SamplePlanes {
  readonly width: number;
  readonly height: number;
  readonly #geometry: Geometry;
  readonly #planes: SamplePlane[];
  readonly #samples: Uint8Array;
  readonly #layout: Int32Array;
  readonly #unitHeight: number;
  /** Rows at the bottom of a unit that cannot be made before the next unit is there. */
  readonly #heldBack: number;
  #added = 0;

  /** `steps` are each component's quantisation steps. The picture comes out smaller by `reduction`. */
  constructor(geometry: Geometry, steps: readonly Uint16Array[], reduction: number, arena: Arena) {
    this.#geometry = geometry;
    this.width = Math.ceil(geometry.width / reduction);
    this.height = Math.ceil(geometry.height / reduction);
    this.#unitHeight = geometry.unitHeight / reduction;
    const layout: number[] = [];
    let size = 0, heldBack = 0;
    this.#planes = geometry.planes.map(({ spreadX, spreadY, stride: blocks, down }, i) => {
      // A subsampled component is reduced less, or not at all, and so needs less upsampling.
      const shrinkX = Math.max(1, reduction / spreadX), shrinkY = Math.max(1, reduction / spreadY);
      const across = spreadX * shrinkX / reduction, tall = spreadY * shrinkY / reduction;
      const offset = size, stride = blocks * 8 / shrinkX, rows = down * 8 / shrinkY;
      layout.push(
        offset,
        stride,
        2 * rows,
        across,
        tall,
        Math.ceil(this.width / across),
        Math.ceil(this.height / tall),
      );
      size += 2 * rows * stride;
      if (tall === 2) heldBack = 1;
      const table = arena.take(Int16Array, 64 + IDCT_FACTORS.length + 128);
      table.set(steps[i]);
      table.set(shrinkX === 4 && shrinkY === 4 ? QUARTER_FACTORS : IDCT_FACTORS, 64);
      return { offset, stride, rows, shrinkX, shrinkY, table };
    });
    this.#heldBack = heldBack;
    this.#samples = arena.take(Uint8Array, size);
    this.#layout = arena.copy(Int32Array, layout);
  }

  /** Rows of units added so far. */
  get added(): number {
    return this.#added;
  }

  /** The row of pixels before which `convert` can go. */
  get ready(): number {
    return this.#added === this.#geometry.unitsDown ? this.height : this.#added * this.#unitHeight - this.#heldBack;
  }

  /** Transforms the next row of units, and zeroes its coefficients. */
  add(coefficients: Int16Array): void {
    this.#geometry.planes.forEach(({ start, stride: blocks, down }, i) => {
      const { offset, stride, rows, shrinkX, shrinkY, table } = this.#planes[i];
      for (let row = 0; row < down; row++) {
        const from = start + row * blocks * 64, to = offset + (this.#added % 2 * rows + row * 8 / shrinkY) * stride;
        if (shrinkX === shrinkY && (shrinkX === 1 || shrinkX === 4)) {
          const transform = shrinkX === 1 ? jpegDecodeKernels.inverseDct : jpegDecodeKernels.quarterDct;
          transform(coefficients, from, blocks, table, this.#samples, to, stride);
          continue;
        }
        using arena = new Arena();
        const full = arena.take(Uint8Array, blocks * 64);
        jpegDecodeKernels.inverseDct(coefficients, from, blocks, table, full, 0, blocks * 8);
        jpegDecodeKernels.shrinkPlane(full, blocks * 8, blocks * 8, 8, shrinkX, shrinkY, this.#samples, to, stride);
      }
    });
    this.#added++;
  }

  /** Writes rows of interleaved components, with the first three as RGB if `ycc`. */
  convert(top: number, rows: number, ycc: boolean, scratch: Uint8Array, into: Uint8Array): void {
    const components = this.#planes.length;
    jpegDecodeKernels.convertRows(
      this.#samples,
      this.#layout,
      components,
      +ycc,
      this.width,
      top,
      rows,
      scratch,
      into,
      0,
    );
  }
}
