// Bare 8-bit video frames. As 4:2:0 planes they cross ffmpeg's pipe and wait in memory at half the size of RGB.
import type { ByteSource, RowReader } from "../../core/codec.ts";
import type { Header, Samples } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { Arena } from "../../kernels/arena.ts";
import { yuvKernels } from "../../kernels/yuv/mod.ts";
import { rasterRows } from "./raster.ts";

/** The colours of such video. */
export interface VideoColours {
  /** The shares of red and of blue in luma. */
  readonly shares: readonly [number, number];
  readonly fullRange: boolean;
}

/** What it takes to read a frame of it. */
export interface VideoLayout extends VideoColours {
  readonly width: number;
  readonly height: number;
  /** Whether the plane of redness comes before that of blueness. */
  readonly redFirst?: boolean;
}

/** The shares of the two common standards. */
export const BT601 = [0.299, 0.114] as const, BT709 = [0.2126, 0.0722] as const;

/** Whether video that names no matrix is BT.709, as players take it. Smaller video is BT.601. */
export function isHighDefinition({ width, height }: Size): boolean {
  return Math.max(width, height) >= 1280 || Math.min(width, height) > 576;
}

/** Rows that are converted at once: few enough to stay in the cache. */
const STRIP = 16;

function factorsOf({ shares: [red, blue], fullRange }: VideoColours): number[] {
  const gain = fullRange ? 1 : 255 / 219, black = fullRange ? 0 : 16, green = 1 - red - blue;
  const chroma = [1 - red, -blue * (1 - blue) / green, -red * (1 - red) / green, 1 - blue];
  const spread = 2 * 4096 * (fullRange ? 1 : 255 / 224);
  return [gain * 8192, (0.5 - black * gain) * 32, ...chroma.map((factor) => factor * spread)].map(Math.round);
}

function headerOf({ width, height }: VideoLayout): Header {
  return { width, height, channels: 3, type: "u8", meta: {} };
}

/** The bytes of a 4:2:0 frame. */
export function planarBytes({ width, height }: VideoLayout): number {
  return width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
}

/** Reads the three planes of a 4:2:0 frame as rows of RGB. */
export function planarRows(source: ByteSource, layout: VideoLayout): RowReader {
  const { width, height } = layout, across = (width + 1) >> 1, down = (height + 1) >> 1, values = factorsOf(layout);
  let top = 0;
  return {
    header: headerOf(layout),
    read(into: Samples, rows: number): void {
      using arena = new Arena();
      const factors = arena.copy(Int16Array, values), luma = arena.take(Uint8Array, STRIP * width);
      const planes = [0, 1].map(() => arena.take(Uint8Array, (STRIP / 2 + 2) * across));
      const [blue, red] = layout.redFirst ? planes.toReversed() : planes;
      for (let done = 0, count; done < rows; done += count, top += count) {
        count = Math.min(STRIP, rows - done);
        const first = Math.max(0, (top - 1) >> 1), chromaRows = Math.min(down - 1, (top + count) >> 1) - first + 1;
        source.read(top * width, luma.subarray(0, count * width));
        source.read(width * height + first * across, planes[0].subarray(0, chromaRows * across));
        source.read(width * height + (down + first) * across, planes[1].subarray(0, chromaRows * across));
        const out = (into as Uint8Array).subarray(done * width * 3, (done + count) * width * 3);
        yuvKernels.yuvToRgb(luma, blue, red, width, top - 2 * first, count, chromaRows, factors, out);
      }
    },
  };
}

/** Reads a 4:2:2 frame, in which bytes of luma and of chroma take turns, as rows of RGB. */
export function pairedRows(source: ByteSource, layout: VideoLayout, first: "luma" | "chroma"): RowReader {
  const across = (layout.width + 1) >> 1, values = factorsOf(layout), shift = first === "luma" ? 0 : 1;
  return rasterRows(source, { offset: 0, stride: 4 * across }, headerOf(layout), (stored, row) => {
    using arena = new Arena();
    const [luma, blue, red] = [2 * across, across, across].map((length) => arena.take(Uint8Array, length));
    for (let x = 0; x < luma.length; x++) luma[x] = stored[2 * x + shift];
    for (let x = 0; x < across; x++) {
      blue[x] = stored[4 * x + 1 - shift];
      red[x] = stored[4 * x + 3 - shift];
    }
    yuvKernels.yuvToRgb(luma, blue, red, layout.width, 0, 1, 1, arena.copy(Int16Array, values), row as Uint8Array);
  });
}
