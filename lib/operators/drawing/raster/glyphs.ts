// The share of each pixel that an outline encloses, which keeps letters at their true weight.
import { boundsOf, type Contour } from "../figures/curves.ts";
import type { RowSink } from "./shapes.ts";

/** Rows that are summed at a time, so that a huge letter needs little memory. */
const BAND = 64;

/** Adds a piece of an edge within one row. Summing the row from the left then gives the enclosed area. */
function addPiece(steps: Float32Array, at: number, width: number, from: number, to: number, height: number): void {
  const left = Math.min(from, to), right = Math.max(from, to), run = right - left;
  if (left >= width) return;
  if (left < 0) steps[at] += right <= 0 ? height : height * -left / run;
  if (right <= 0 && left < 0) return;
  for (let x = Math.max(0, Math.floor(left)); x < width && x <= right; x++) {
    const start = Math.max(left, x),
      end = Math.min(right, x + 1),
      part = run > 0 ? height * (end - start) / run : height;
    const middle = (start + end) / 2 - x;
    steps[at + x] += part * (1 - middle);
    steps[at + x + 1] += part * middle;
  }
}

/** Gives each row of a picture that closed contours touch to a sink. Pixel corners lie at whole numbers. */
export function scanOutline(contours: readonly Contour[], cover: Float32Array, height: number, sink: RowSink): void {
  const [left, top, right, bottom] = boundsOf(contours);
  const start = Math.max(0, Math.floor(left)), width = Math.min(cover.length, Math.ceil(right)) - start;
  const firstRow = Math.max(0, Math.floor(top)), endRow = Math.min(height, Math.ceil(bottom));
  for (let band = firstRow; band < endRow && width > 0; band += BAND) {
    const rows = Math.min(BAND, endRow - band), steps = new Float32Array(rows * (width + 1));
    for (const contour of contours) {
      for (let i = 0, count = contour.length; i < count; i += 2) {
        const x1 = contour[i] - start, y1 = contour[i + 1] - band, y2 = contour[(i + 3) % count] - band;
        if (y1 === y2) continue;
        const slope = (contour[(i + 2) % count] - contour[i]) / (y2 - y1), sign = y2 > y1 ? 1 : -1;
        const upper = Math.max(0, Math.min(y1, y2)), lower = Math.min(rows, Math.max(y1, y2));
        for (let y = Math.floor(upper); y < lower; y++) {
          const from = Math.max(upper, y), to = Math.min(lower, y + 1);
          addPiece(steps, y * (width + 1), width, x1 + (from - y1) * slope, x1 + (to - y1) * slope, sign * (to - from));
        }
      }
    }
    for (let y = 0; y < rows; y++) {
      for (let x = 0, area = 0; x < width; x++) {
        // In 255 steps, black on white stays exact in 8 bits, and a PNG of it can be stored so.
        cover[start + x] = Math.min(1, Math.round(Math.abs(area += steps[y * (width + 1) + x]) * 255) / 255);
      }
      sink(band + y, start, start + width, cover);
    }
  }
}
