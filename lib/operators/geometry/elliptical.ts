// Elliptical weighted averaging (Heckbert): each pixel of the result averages the ellipse that it covers in the source.
import { createFrame, type Frame, type Header } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { ELLIPSE_SIZE, RADIAL_STEPS, warpKernels as kernels } from "../../kernels/warp/mod.ts";
import type { Colour } from "../colour/parse.ts";
import { colourSamples } from "../colour/samples.ts";
import { averageDiscs, suitsDiscs } from "./discs.ts";
import { type Filter, radialWeights } from "./filters.ts";
import { FloatRows, padded } from "./float_rows.ts";
import type { Outside } from "./outside.ts";
import type { Matrix } from "../../core/matrix.ts";
import { stage } from "./sampler.ts";

/** Near a horizon an ellipse grows without bound; past this many pixels in its box, only some are read. */
const MOST_READ = 128 * 128;
/** What lies further from the picture than this counts as beyond the horizon. */
const FAR = 1e6;

/** Writes the ellipse for the derivatives `du/dx`, `du/dy`, `dv/dx`, `dv/dy`, with no axis shorter than a pixel. */
function describeEllipse(
  a: number,
  b: number,
  c: number,
  d: number,
  support: number,
  out: Float32Array,
  at: number,
): void {
  const mean = (a * a + b * b + c * c + d * d) / 2, half = (a * a + b * b - c * c - d * d) / 2, skew = a * c + b * d;
  const spread = Math.sqrt(half * half + skew * skew);
  const major = Math.min(FAR * FAR, Math.max(1, mean + spread)), minor = Math.min(major, Math.max(1, mean - spread));
  const kept = spread > 0 ? (major - minor) / (2 * spread) : 0,
    scale = RADIAL_STEPS / (support * support * major * minor);
  const across = Math.max(1, (major + minor) / 2 + kept * half), down = Math.max(1, (major + minor) / 2 - kept * half);
  const reachX = support * Math.sqrt(across), reachY = support * Math.sqrt(down);
  out[at] = down * scale;
  out[at + 1] = -2 * kept * skew * scale;
  out[at + 2] = across * scale;
  out[at + 3] = reachX;
  out[at + 4] = reachY;
  out[at + 5] = Math.ceil(
    Math.max(Math.sqrt(4 * reachX * reachY / MOST_READ), 2 * Math.max(reachX, reachY) / MOST_READ),
  );
}

/** Makes the frame that `header` describes, in the source's format. `map` takes its pixels to the source's. */
export function averageEllipses(
  frame: Frame,
  header: Header,
  map: Matrix,
  filter: Filter,
  outside: Outside,
  sky: Colour,
): Frame {
  if (suitsDiscs(header, map, filter, outside)) return averageDiscs(frame, header, map, filter, outside);
  using arena = new Arena();
  const { width, height, channels } = frame, pixels = header.width, [a, b, c, d, e, f, g, h, i] = map, flat = !g && !h;
  const { data, stride } = stage(arena, frame, 1, outside),
    period = outside === "tile" ? 1 : outside === "mirror" ? 2 : 0;
  const { support } = filter, weights = arena.copy(Float32Array, radialWeights(filter, RADIAL_STEPS));
  const ellipses = arena.take(Float32Array, pixels * ELLIPSE_SIZE);

  const xs = arena.take(Float32Array, padded(pixels)), ys = arena.take(Float32Array, padded(pixels));
  const out = arena.take(Float32Array, padded(pixels * channels)), writer = new FloatRows(arena, header, pixels);
  const result = createFrame(header, header.meta), skySamples = colourSamples(sky, header);
  if (flat) describeEllipse(a / i, b / i, d / i, e / i, support, ellipses, 0);
  for (let y = 0; y < header.height; y++) {
    const hidden: number[] = [];
    for (let x = 0; x < pixels; x++) {
      const w = 1 / (g * x + h * y + i), u = (a * x + b * y + c) * w, v = (d * x + e * y + f) * w;
      const visible = w > 0 && Math.abs(u) < FAR + width && Math.abs(v) < FAR + height;
      xs[x] = visible ? u : -FAR;
      ys[x] = visible ? v : -FAR;
      if (flat) continue;
      if (visible) {
        describeEllipse(
          (a - u * g) * w,
          (b - u * h) * w,
          (d - v * g) * w,
          (e - v * h) * w,
          support,
          ellipses,
          x * ELLIPSE_SIZE,
        );
      } else {
        describeEllipse(1, 0, 0, 1, support, ellipses, x * ELLIPSE_SIZE);
        hidden.push(x);
      }
    }
    const size = data.BYTES_PER_ELEMENT, step = flat ? 0 : ELLIPSE_SIZE;
    kernels.averageEllipses(
      data,
      size,
      stride,
      channels,
      width,
      height,
      period,
      xs,
      ys,
      ellipses,
      step,
      weights,
      pixels,
      out,
    );
    writer.store(out, result.data, y * pixels * channels);
    for (const x of hidden) result.data.set(skySamples, (y * pixels + x) * channels);
  }
  return result;
}
