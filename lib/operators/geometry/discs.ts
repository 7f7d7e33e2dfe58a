// The common case of elliptical averaging, such as turning a photograph: 8 bits, no alpha, and nothing reduced.
// Every ellipse is then one disc within 4 by 4 pixels, whose weights are looked up by the position.
import { createFrame, type Frame, hasAlpha, type Header } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { RADIAL_STEPS, TABLE_PHASES, warpKernels as kernels } from "../../kernels/warp/mod.ts";
import { type Filter, radialWeights } from "./filters.ts";
import { FloatRows, padded, roundWeights } from "./float_rows.ts";
import type { Outside } from "./outside.ts";
import type { Matrix } from "../../core/matrix.ts";
import { stage } from "./sampler.ts";

const REACH = 2;
/** Making a table takes about as long as averaging this many ellipses. */
const WORTH_A_TABLE = 200e3;

const tables = new WeakMap<Filter["weight"], Int16Array>();

function discTable(filter: Filter): Int16Array {
  if (tables.has(filter.weight)) return tables.get(filter.weight)!;
  const table = new Int16Array(TABLE_PHASES * TABLE_PHASES * 16), radial = radialWeights(filter, RADIAL_STEPS);
  const weights = new Float64Array(16), whole = new Int16Array(16), scale = RADIAL_STEPS / filter.support ** 2;
  for (let phase = 0; phase < TABLE_PHASES * TABLE_PHASES; phase++) {
    const x = 1 + phase % TABLE_PHASES / TABLE_PHASES, y = 1 + Math.floor(phase / TABLE_PHASES) / TABLE_PHASES;
    let sum = 0;
    for (let k = 0; k < 16; k++) {
      const across = (k & 3) - x, down = (k >> 2) - y;
      sum += weights[k] = radial[Math.min(RADIAL_STEPS, (across * across + down * down) * scale | 0)];
    }
    roundWeights(weights, 16384 / sum, whole);
    table.set(whole, phase * 16);
  }
  tables.set(filter.weight, table);
  return table;
}

/** Whether `averageDiscs` can stand in for `averageEllipses`, and is the quicker. */
export function suitsDiscs(
  header: Header,
  [a, b, , d, e, , g, h, i]: Matrix,
  { support }: Filter,
  outside: Outside,
): boolean {
  const longestAxis = (Math.hypot(a + e, b - d) + Math.hypot(a - e, b + d)) / (2 * i);
  return header.type === "u8" && !hasAlpha(header) && header.width * header.height >= WORTH_A_TABLE && !g && !h &&
    longestAxis < 1 + 1e-9 && support === REACH && outside !== "tile" && outside !== "mirror";
}

/** Makes the frame that `header` describes, in the source's format. `map` takes its pixels to the source's. */
export function averageDiscs(frame: Frame, header: Header, map: Matrix, filter: Filter, outside: Outside): Frame {
  using arena = new Arena();
  const { width, height, channels } = frame,
    pixels = header.width,
    room = padded(pixels),
    [a, b, c, d, e, f, , , i] = map;
  // A position is counted from `-REACH`; its first tap lies one pixel before it.
  const { data, stride } = stage(arena, frame, 2 * REACH, outside),
    corner = data.subarray(stride + channels) as Uint8Array;
  const xs = arena.take(Float32Array, room), ys = arena.take(Float32Array, room);
  const columns = arena.take(Int32Array, room), rows = arena.take(Int32Array, room);
  const table = arena.copy(Int16Array, discTable(filter)), out = arena.take(Float32Array, room * channels);
  const writer = new FloatRows(arena, header, pixels), result = createFrame(header, header.meta);
  for (let y = 0; y < header.height; y++) {
    kernels.projectRow(b * y + c, a, e * y + f, d, i, 0, pixels, xs, ys);
    kernels.locateRow(xs, pixels, -REACH, width - 1 + REACH, columns);
    kernels.locateRow(ys, pixels, -REACH, height - 1 + REACH, rows);
    kernels.sampleByTable(corner, stride, channels, columns, rows, pixels, table, out);
    writer.store(out, result.data, y * pixels * channels);
  }
  return result;
}
