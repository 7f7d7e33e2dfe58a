// Draws the panorama: each frame where its label is, fading into its neighbours.
import { colourChannels, createSharedFrame, type Frame, SAMPLE_RANGE, type Shape } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { chain, IDENTITY, type Matrix, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { reframed, resample, type Warp } from "../../register/warp.ts";
import { smooth } from "../../vision/filters.ts";
import { isWholeShift } from "../../vision/homography.ts";
import { extentOf } from "../../vision/masks.ts";
import { type Lattice, latticeAt } from "../../vision/membrane.ts";
import { scaleBox, widen } from "../../vision/rectangles.ts";
import { CELL } from "../sketch.ts";
import { UNSEEN } from "./labels.ts";
import { shade, type Shading } from "./tones.ts";

/** The softness of a seam, in cells. A wider one would double the edges that do not quite meet. */
const FEATHER = 0.6;

/** Where a frame shows. */
export interface Share {
  /** In pixels of the small canvas. */
  readonly box: Rectangle;
  /** At the centre of each of its cells, from 0 to 1. */
  readonly weights: Lattice;
}

/** The share of one label, if it has any. It does not fade into what is unseen, where the subject is. */
export function shareOf(labels: Uint16Array, cells: Size, label: number): Share | undefined {
  const extent = extentOf(Uint8Array.from(labels, (own) => Number(own === label)), cells);
  if (!extent) return undefined;
  const box = clipRectangle(widen(extent, 2), cells)!, { width, height } = box;
  const labelAt = (p: number): number => labels[(box.y + Math.floor(p / width)) * cells.width + box.x + p % width];
  const own = new Float32Array(width * height).map((_, p) => Number(labelAt(p) === label));
  const values = smooth(own, box, FEATHER).map((weight, p) => labelAt(p) === UNSEEN ? 0 : weight);
  return { box: scaleBox(box, CELL), weights: { width, height, length: 1, values } };
}

/** How to draw a part of a canvas from a frame. */
export interface Drawing {
  readonly warp: Warp;
  readonly area: Rectangle;
  readonly shading?: Shading;
  /** From the canvas to the small one. */
  readonly toSmall: Matrix;
}

/** A frame on a part of a canvas, with alpha. */
export function draw(frame: Frame, { warp, area, shading, toSmall }: Drawing): Frame {
  const corner = shifting(area.x, area.y),
    filter = warp.kind === "plane" && isWholeShift(warp.matrix) ? "nearest" : "bicubic";
  const drawn = resample(frame, reframed(warp, corner, IDENTITY), { width: area.width, height: area.height, filter });
  if (shading) shade(drawn, shading, chain(toSmall, corner));
  return drawn;
}

/** A weighted mean of drawings, which are added one by one. */
export class Blend {
  readonly #picture: Frame;
  /** The weight so far, in 255ths. */
  readonly #totals: Uint8Array;
  readonly #toSmall: Matrix;

  /** `shape` must have alpha. The picture is in shared memory. */
  constructor(shape: Shape, toSmall: Matrix) {
    this.#picture = createSharedFrame(shape);
    this.#totals = new Uint8Array(shape.width * shape.height);
    this.#toSmall = toSmall;
  }

  /** Opaque wherever a frame has a share. */
  get picture(): Frame {
    return this.#picture;
  }

  #addRow({ data: from, width, channels }: Frame, i: number, at: number, weights: Float32Array): void {
    const { data, type } = this.#picture,
      totals = this.#totals,
      range = SAMPLE_RANGE[type],
      half = type === "f32" ? 0 : 0.5;
    const colours = colourChannels(this.#picture);
    for (let x = 0, o = at * channels; x < width; x++, at++, i += channels, o += channels) {
      const weight = weights[x];
      if (weight < 1 || from[i + colours] < 0.98 * range) continue;
      const share = weight / (weight + totals[at]);
      for (let c = 0; c < colours; c++) data[o + c] = data[o + c] + (from[i + c] - data[o + c]) * share + half;
      data[o + colours] = range;
      totals[at] = Math.min(255, totals[at] + weight + 0.5);
    }
  }

  add(drawn: Frame, area: Rectangle, { box, weights }: Share): void {
    const m = this.#toSmall, line = new Float32Array(weights.width + 1), row = new Float32Array(area.width);
    const columns = row.map((_, x) =>
      clamp((m[0] * (area.x + x) + m[2] - box.x + 0.5) / CELL - 0.5, 0, weights.width - 1)
    );
    for (let y = 0; y < area.height; y++) {
      const down = (m[4] * (area.y + y) + m[5] - box.y + 0.5) / CELL - 0.5;
      for (let k = 0; k < line.length; k++) line[k] = 255 * latticeAt(weights, k, down, 0);
      for (let x = 0; x < row.length; x++) {
        const k = columns[x] | 0;
        row[x] = line[k] + (line[k + 1] - line[k]) * (columns[x] - k);
      }
      this.#addRow(drawn, y * area.width * drawn.channels, (area.y + y) * this.#picture.width + area.x, row);
    }
  }
}
