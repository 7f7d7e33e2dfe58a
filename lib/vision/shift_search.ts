// Finds large motions, by trying every shift of two very small pictures.
import { chain, invert, type Matrix, project, shifting } from "../core/matrix.ts";
import { type Plane, sampleAt } from "./plane.ts";

const LEAST_OVERLAP = 0.2;

/** Fine detail with its contrast evened out, so that neither exposure nor one bold object decides. NaN becomes 0. */
function detailOf(plane: Plane, valueAt: (x: number, y: number) => number): Float32Array {
  const { width, height } = plane, values = plane.data.map((_, i) => valueAt(i % width, Math.floor(i / width)));
  const detail = values.map((value, i) => {
    const x = i % width, y = Math.floor(i / width);
    if (x < 2 || y < 2 || x >= width - 2 || y >= height - 2) return 0;
    return value - (values[i - 2] + values[i + 2] + values[i - 2 * width] + values[i + 2 * width]) / 4 || 0;
  });
  const typical = detail.reduce((sum, value) => sum + Math.abs(value), 1e-9) / detail.length;
  return detail.map((value) => value / (Math.abs(value) + typical));
}

function scoreShifts(a: Float32Array, b: Float32Array, { width, height }: Plane): Float32Array {
  const scores = new Float32Array(4 * width * height);
  for (let dy = 1 - height; dy < height; dy++) {
    for (let dx = 1 - width; dx < width; dx++) {
      const columns = width - Math.abs(dx), rows = height - Math.abs(dy), shift = dy * width + dx;
      if (columns * rows < LEAST_OVERLAP * width * height) continue;
      let sum = 0;
      for (let y = Math.max(0, -dy), last = y + rows; y < last; y++) {
        for (let i = y * width + Math.max(0, -dx), end = i + columns; i < end; i++) sum += a[i] * b[i + shift];
      }
      scores[(dy + height) * 2 * width + dx + width] = sum / Math.sqrt(columns * rows);
    }
  }
  return scores;
}

/** The guess with each of its most promising shifts, the best first. It takes `from`'s pixels to `to`'s. */
export function searchShifts(
  from: Plane,
  to: Plane,
  guess: Matrix,
  count: number,
): { matrix: Matrix; score: number }[] {
  // Only the guess's turn and scale are kept, so that all of `from` stays in view.
  const { width, height } = to, [centreX, centreY] = project(guess, width / 2, height / 2);
  const centred = chain(shifting(width / 2 - centreX, height / 2 - centreY), guess), back = invert(centred);
  const scores = scoreShifts(
    detailOf(to, (x, y) => sampleAt(from, ...project(back, x, y))),
    detailOf(to, (x, y) => to.data[y * width + x]),
    to,
  );
  const row = 2 * width, neighbours = [-row - 1, -row, -row + 1, -1, 1, row - 1, row, row + 1], peaks: number[] = [];
  scores.forEach((score, i) => score > 0 && neighbours.every((step) => score >= scores[i + step]) && peaks.push(i));
  return peaks.sort((a, b) => scores[b] - scores[a]).slice(0, count).map((i) => ({
    matrix: chain(shifting(i % row - width, Math.floor(i / row) - height), centred),
    score: scores[i],
  }));
}
