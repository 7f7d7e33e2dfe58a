import type { RowReader } from "./codec.ts";
import { createFrame, createSamples, type Frame, type Header, headerOf, type Samples } from "./frame.ts";
import { convertPixels } from "./pixel_format.ts";

const wholeFrames = new WeakMap<RowReader, Frame>();

/** Hands out the rows of a frame that is already in memory. */
export function frameRows(frame: Frame): RowReader {
  let position = 0;
  const reader: RowReader = {
    header: headerOf(frame),
    read(into: Samples): void {
      into.set(frame.data.subarray(position, position += into.length));
    },
  };
  wholeFrames.set(reader, frame);
  return reader;
}

/** Whether a reader only hands out a frame that exists anyway. */
export function hasWholeFrame(reader: RowReader): boolean {
  return wholeFrames.has(reader);
}

/** Reads every row of a fresh reader into a frame, and closes the reader. */
export async function readAllRows(reader: RowReader): Promise<Frame> {
  try {
    const whole = wholeFrames.get(reader);
    if (whole) return whole;
    const frame = createFrame(reader.header, reader.header.meta);
    await reader.read(frame.data, frame.height);
    return frame;
  } finally {
    reader.close?.();
  }
}

/** A reader's rows under a header of another pixel format. */
export function convertRows(reader: RowReader, header: Header): RowReader {
  const from = reader.header;
  return {
    header,
    async read(into: Samples, rows: number): Promise<void> {
      const source = createSamples(from.type, rows * from.width * from.channels);
      await reader.read(source, rows);
      convertPixels(source, from, into, header);
    },
    close: () => reader.close?.(),
  };
}
