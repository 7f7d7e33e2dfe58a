import { UsageError } from "../core/errors.ts";
import { type Channels, createFrame, type Frame, type SampleType } from "../core/frame.ts";
import type { Selector } from "../selectors/selector.ts";
import { chrono, type ChronoOptions } from "./chrono/chrono.ts";

/** Rows of samples, with the channels of each pixel side by side: `[[255, 0, 0, 0, 0, 255]]` is red, then blue. */
export type Grid = readonly (readonly number[])[];

/** A frame from a literal grid. */
export function frameOf(rows: Grid, channels: Channels, type: SampleType = "u8"): Frame {
  const width = (rows[0]?.length ?? 0) / channels;
  if (!Number.isInteger(width) || width === 0 || rows.some((row) => row.length !== width * channels)) {
    throw new UsageError(`expected rows of equal length, with ${channels} samples for each pixel`);
  }
  const frame = createFrame({ width, height: rows.length, channels, type });
  frame.data.set(rows.flat());
  return frame;
}

/** A grey frame from a literal grid. */
export function grey(rows: Grid, type: SampleType = "u8"): Frame {
  return frameOf(rows, 1, type);
}

/** An RGB frame from a literal grid. */
export function rgb(rows: Grid, type: SampleType = "u8"): Frame {
  return frameOf(rows, 3, type);
}

/** An RGB frame with alpha from a literal grid. */
export function rgba(rows: Grid, type: SampleType = "u8"): Frame {
  return frameOf(rows, 4, type);
}

/** A frame's samples as a grid. */
export function gridOf({ width, height, channels, data }: Frame): number[][] {
  const length = width * channels;
  return Array.from({ length: height }, (_, y) => [...data.subarray(y * length, (y + 1) * length)]);
}

/** Throws unless a frame has the samples of a grid or of another frame, each within a tolerance. */
export function assertPixels(actual: Frame, expected: Grid | Frame, tolerance = 0): void {
  const { width, height, channels, data } = actual, length = width * channels;
  const wanted = "data" in expected ? expected.data : expected.flat();
  const rows = "data" in expected ? expected.height : expected.length;
  if (rows !== height || wanted.length !== data.length) {
    throw new Error(`expected ${rows} rows of ${wanted.length / rows} samples, got ${height} of ${length}`);
  }
  for (let i = 0; i < data.length; i++) {
    const value = actual.type === "f32" ? Math.fround(wanted[i]) : wanted[i];
    if (Math.abs(data[i] - value) <= tolerance || Object.is(data[i], value)) continue;
    const place = `${Math.floor(i % length / channels)},${Math.floor(i / length)}, channel ${i % channels}`;
    throw new Error(`expected ${wanted[i]} at ${place}, got ${data[i]}`);
  }
}

/**
 * The picture that the outlier mode makes with a selector, on the calling thread and without warnings.
 * An outlier selector is run over the median.
 */
export function runSelector(selector: Selector, frames: readonly Frame[], options: ChronoOptions = {}): Promise<Frame> {
  return chrono(frames, {
    threads: 1,
    onWarning: () => {},
    background: "median",
    [selector.kind]: selector,
    ...options,
  });
}
