// Filters against single bad pixels. In a mosaic, a pixel's neighbours are the nearest of its own colour.
import { colourChannels, type Frame, type Header, headerOf } from "../../core/frame.ts";
import * as parameter from "../../core/parameter_types.ts";
import { toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import * as option from "../../operators/option.ts";

/** The header of an operator that changes only pixel values. */
export function sameHeader(header: Header): Header {
  return headerOf(header);
}

function spacing(frame: Frame): number {
  return frame.meta.bayer ? 2 : 1;
}

/** How strict {@linkcode inputFilter} is. */
export interface InputFilterOptions {
  /** The share by which a pixel may differ from its neighbours; 0.2 by default. */
  readonly tolerance?: number;
}

/**
 * Compares each pixel with the mean of its eight neighbours, in which the darkest stands in for the brightest.
 * One that is too bright becomes that mean, and one that is too dark goes halfway to it.
 */
export const inputFilter: OperatorFunction<InputFilterOptions> = defineOperator<InputFilterOptions>({
  name: "input-filter",
  home: "marey:planet",
  summary: "pull noisy pixels towards their neighbours",
  parameters: option.declare<InputFilterOptions>({
    tolerance: parameter.number({ min: 0, max: 1, default: 0.2, help: "The share a pixel may differ by" }),
  }),
  header: sameHeader,
  apply(frame, { tolerance }): Frame {
    const { width, height, channels, type, data } = frame, out = data.slice(), step = spacing(frame);
    const across = step * channels, down = across * width, colours = colourChannels(frame);
    for (let y = step; y < height - step; y++) {
      for (let x = step; x < width - step; x++) {
        for (let i = (y * width + x) * channels, end = i + colours; i < end; i++) {
          const a = data[i - down - across], b = data[i - down], c = data[i - down + across], d = data[i - across];
          const e = data[i + across], f = data[i + down - across], g = data[i + down], h = data[i + down + across];
          const spread = Math.max(a, b, c, d, e, f, g, h) - Math.min(a, b, c, d, e, f, g, h);
          const mean = (a + b + c + d + e + f + g + h - spread) / 8, excess = data[i] - mean;
          if (excess > tolerance! * mean) out[i] = toSample(mean, type);
          else if (excess < -tolerance! * mean) out[i] = toSample(mean + excess / 2, type);
        }
      }
    }
    return { ...frame, data: out };
  },
});

/** The tiles of {@linkcode popFilter}. */
export interface PopFilterOptions {
  /** The side of a tile; 5 by default. */
  readonly size?: number;
}

function neighbourMean(frame: Frame, x: number, y: number, channel: number): number {
  const { width, height, channels, data } = frame, step = spacing(frame);
  let sum = 0, count = 0;
  for (let row = y - step; row <= y + step; row += step) {
    for (let column = x - step; column <= x + step; column += step) {
      if (row < 0 || row >= height || column < 0 || column >= width || (row === y && column === x)) continue;
      sum += data[(row * width + column) * channels + channel];
      count++;
    }
  }
  return count > 0 ? sum / count : data[(y * width + x) * channels + channel];
}

/** Replaces the brightest pixel of each tile by the mean of its neighbours. */
export const popFilter: OperatorFunction<PopFilterOptions> = defineOperator<PopFilterOptions>({
  name: "pop-filter",
  home: "marey:planet",
  summary: "replace the brightest pixel of each tile",
  parameters: option.declare<PopFilterOptions>({
    size: parameter.integer({ min: 2, default: 5, help: "The side of a tile" }),
  }),
  header: sameHeader,
  apply(frame, options): Frame {
    const { width, height, channels, type, data } = frame, out = data.slice(), size = options.size!;
    for (let channel = 0; channel < colourChannels(frame); channel++) {
      for (let top = 0; top < height; top += size) {
        for (let left = 0; left < width; left += size) {
          let best = top * width + left;
          for (let y = top; y < Math.min(height, top + size); y++) {
            for (let p = y * width + left, end = y * width + Math.min(width, left + size); p < end; p++) {
              if (data[p * channels + channel] > data[best * channels + channel]) best = p;
            }
          }
          const mean = neighbourMean(frame, best % width, Math.floor(best / width), channel);
          out[best * channels + channel] = toSample(mean, type);
        }
      }
    }
    return { ...frame, data: out };
  },
});
