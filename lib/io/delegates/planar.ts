// Bare 4:2:0 video frames. They cross ffmpeg's pipe and wait in memory at half the size of RGB.
import type { ByteSource, RowReader } from "../../core/codec.ts";
import type { Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { yuvKernels } from "../../kernels/yuv/mod.ts";
import type { PlanarLayout } from "./video_log.ts";

/** Rows that are converted at once: few enough to stay in the cache. */
const STRIP = 16;

function factorsOf({ shares: [red, blue], fullRange }: PlanarLayout): number[] {
  const gain = fullRange ? 1 : 255 / 219, black = fullRange ? 0 : 16, green = 1 - red - blue;
  const chroma = [1 - red, -blue * (1 - blue) / green, -red * (1 - red) / green, 1 - blue];
  const spread = 2 * 4096 * (fullRange ? 1 : 255 / 224);
  return [gain * 8192, (0.5 - black * gain) * 32, ...chroma.map((factor) => factor * spread)].map(Math.round);
}

/** Reads the three planes of a frame as rows of RGB. */
export function planarRows(source: ByteSource, layout: PlanarLayout): RowReader {
  const { width, height } = layout, across = (width + 1) >> 1, down = (height + 1) >> 1, values = factorsOf(layout);
  let top = 0;
  return {
    header: { width, height, channels: 3, type: "u8", meta: {} },
    read(into: Samples, rows: number): void {
      using arena = new Arena();
      const factors = arena.copy(Int16Array, values), luma = arena.take(Uint8Array, STRIP * width);
      const [blue, red] = [0, 1].map(() => arena.take(Uint8Array, (STRIP / 2 + 2) * across));
      for (let done = 0, count; done < rows; done += count, top += count) {
        count = Math.min(STRIP, rows - done);
        const first = Math.max(0, (top - 1) >> 1), chromaRows = Math.min(down - 1, (top + count) >> 1) - first + 1;
        source.read(top * width, luma.subarray(0, count * width));
        source.read(width * height + first * across, blue.subarray(0, chromaRows * across));
        source.read(width * height + (down + first) * across, red.subarray(0, chromaRows * across));
        const out = (into as Uint8Array).subarray(done * width * 3, (done + count) * width * 3);
        yuvKernels.yuvToRgb(luma, blue, red, width, top - 2 * first, count, chromaRows, factors, out);
      }
    },
  };
}
