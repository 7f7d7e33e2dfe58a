// Elliptical weighted averaging (Heckbert), for maps that reduce: each pixel averages the ellipse that it covers.
import { createFrame, type Frame, hasAlpha, type Header, SAMPLE_RANGE } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import type { Colour } from "../colour/parse.ts";
import { colourSamples } from "../colour/samples.ts";
import type { Filter } from "./filters.ts";
import { foldIndex, type Outside, outsideColour } from "./outside.ts";
import type { Projection } from "./projection.ts";

const STEPS = 1024;
/** Near a horizon an ellipse grows without bound; past this many samples a side, only some are read. */
const MOST_SAMPLES = 64;

/** The semi-axes of the source's ellipse under a result pixel, at least 1, and the direction of the longer. */
export function footprint(map: Projection, x: number, y: number): [major: number, minor: number, angle: number] {
  const w = map[6] * x + map[7] * y + map[8];
  const u = (map[0] * x + map[1] * y + map[2]) / w, v = (map[3] * x + map[4] * y + map[5]) / w;
  const a = (map[0] - u * map[6]) / w, b = (map[1] - u * map[7]) / w;
  const c = (map[3] - v * map[6]) / w, d = (map[4] - v * map[7]) / w;
  const mean = (a * a + b * b + c * c + d * d) / 2, half = (a * a + b * b - c * c - d * d) / 2, skew = a * c + b * d;
  const spread = Math.sqrt(half * half + skew * skew);
  return [Math.sqrt(Math.max(1, mean + spread)), Math.sqrt(Math.max(1, mean - spread)), Math.atan2(skew, half) / 2];
}

/** Makes the frame that `header` describes, in the source's format. `map` takes its pixels to the source's. */
export function averageEllipses(
  frame: Frame,
  header: Header,
  map: Projection,
  { support, weight }: Filter,
  outside: Outside,
  sky: Colour,
): Frame {
  const { width, height, channels, type, data } = frame, result = createFrame(header, header.meta), out = result.data;
  const weights = Float32Array.from({ length: STEPS }, (_, step) => weight(Math.sqrt(step / STEPS) * support));
  const colour = outsideColour(outside),
    fill = colourSamples(colour ?? sky, frame),
    skyFill = colourSamples(sky, frame);
  const transparent = hasAlpha(frame), last = channels - 1, step = channels > 2 ? 1 : 0, affine = !map[6] && !map[7];
  let xx = 0, xy = 0, yy = 0, reachX = 0, reachY = 0;
  for (let y = 0, o = 0; y < header.height; y++) {
    for (let x = 0; x < header.width; x++, o += channels) {
      const w = map[6] * x + map[7] * y + map[8];
      const u = (map[0] * x + map[1] * y + map[2]) / w, v = (map[3] * x + map[4] * y + map[5]) / w;
      if (!affine || o === 0) {
        const [major, minor, angle] = footprint(map, x, y), cos = Math.cos(angle), sin = Math.sin(angle);
        const long = STEPS / (major * support) ** 2, short = STEPS / (minor * support) ** 2;
        [xx, xy, yy] = [
          cos * cos * long + sin * sin * short,
          2 * cos * sin * (long - short),
          sin * sin * long + cos * cos * short,
        ];
        [reachX, reachY] = [
          support * Math.hypot(major * cos, minor * sin),
          support * Math.hypot(major * sin, minor * cos),
        ];
      }
      const visible = w > 0 && Math.abs(u) + Math.abs(v) + reachX + reachY < 1e9;
      if (!visible || (colour && (u + reachX < 0 || v + reachY < 0 || u - reachX > width || v - reachY > height))) {
        out.set(visible ? fill : skyFill, o);
        continue;
      }
      const strideX = affine ? 1 : Math.ceil(reachX / MOST_SAMPLES),
        strideY = affine ? 1 : Math.ceil(reachY / MOST_SAMPLES);
      let red = 0, green = 0, blue = 0, cover = 0, total = 0;
      for (let j = Math.ceil(v - reachY); j <= v + reachY; j += strideY) {
        const down = j - v, row = foldIndex(j, height, outside);
        for (let i = Math.ceil(u - reachX); i <= u + reachX; i += strideX) {
          const across = i - u, square = (xx * across + xy * down) * across + yy * down * down;
          if (square >= STEPS) continue;
          const column = foldIndex(i, width, outside),
            off = row < 0 || column < 0,
            at = (row * width + column) * channels;
          const share = weights[square | 0],
            counted = transparent ? share * (off ? fill[last] : data[at + last]) : share;
          red += counted * (off ? fill[0] : data[at]);
          green += counted * (off ? fill[step] : data[at + step]);
          blue += counted * (off ? fill[2 * step] : data[at + 2 * step]);
          cover += counted;
          total += share;
        }
      }
      const scale = cover > (transparent ? SAMPLE_RANGE[type] * 1e-7 : 0) ? 1 / cover : 0;
      out[o] = toSample(red * scale, type);
      out[o + step] = toSample(green * scale, type);
      out[o + 2 * step] = toSample(blue * scale, type);
      if (transparent) out[o + last] = toSample(cover / (total || 1), type);
    }
  }
  return result;
}
