import { UsageError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header, pageOf } from "../../core/frame.ts";
import type { Orientation } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { gatherPixels, resized, tabulate, withMosaic } from "./canvas.ts";

/** A quarter turn or a mirroring. */
export interface OrientOptions {
  /** The EXIF orientation to undo: 2 flops, 3 turns by half, 4 flips, 6 turns clockwise and 8 anticlockwise. */
  readonly orientation: Orientation;
}

/** The options of an operator that has none. */
export type NoOptions = Record<never, never>;

/** Whether the source is read from the right, from the bottom, and with rows as columns. */
function directions(orientation: Orientation): { backwards: boolean; upwards: boolean; swapped: boolean } {
  if (!(Number.isInteger(orientation) && orientation >= 1 && orientation <= 8)) {
    throw new UsageError(`expected an orientation from 1 to 8, got ${orientation}`);
  }
  return {
    backwards: [2, 3, 7, 8].includes(orientation),
    upwards: [3, 4, 6, 7].includes(orientation),
    swapped: orientation > 4,
  };
}

/** The header of a turned frame. Its page turns with it. */
export function orientedHeader(header: Header, orientation: Orientation): Header {
  const { backwards, upwards, swapped } = directions(orientation), { width, height } = header, page = pageOf(header);
  const x = backwards ? page.width - width - page.x : page.x, y = upwards ? page.height - height - page.y : page.y;
  const turned = withMosaic(header, (column, row) => {
    if (swapped) [column, row] = [row, column];
    return [backwards ? width - 1 - column : column, upwards ? height - 1 - row : row];
  });
  return swapped
    ? resized(turned, height, width, { x: y, y: x, width: page.height, height: page.width })
    : resized(turned, width, height, { ...page, x, y });
}

function turn(frame: Frame, orientation: Orientation): Frame {
  if (orientation === 1) return frame;
  const { backwards, upwards, swapped } = directions(orientation), { width, height } = frame;
  const header = orientedHeader(frame, orientation), result = createFrame(header, header.meta);
  const across = tabulate(width, (x) => backwards ? width - 1 - x : x);
  const down = tabulate(height, (y) => (upwards ? height - 1 - y : y) * width);
  if (swapped) return gatherPixels(result, frame, down, across);
  if (backwards) return gatherPixels(result, frame, across, down);
  const { channels, data } = frame;
  down.forEach((row, y) =>
    result.data.set(data.subarray(row * channels, (row + width) * channels), y * width * channels)
  );
  return result;
}

function fixedTurn(name: string, summary: string, orientation: Orientation): OperatorFunction<NoOptions> {
  return defineOperator<NoOptions>({
    name,
    home: "marey:geometry",
    summary,
    parameters: option.declare({}),
    anySize: true,
    header: (header) => orientedHeader(header, orientation),
    apply: (frame) => turn(frame, orientation),
  });
}

function upright<Subject extends Header>(subject: Subject): Subject {
  return subject.meta.orientation ? { ...subject, meta: { ...subject.meta, orientation: 1 } } : subject;
}

/** Turns or mirrors the pixels as an EXIF orientation asks. `meta.orientation` stays as it is. */
export const orient: OperatorFunction<OrientOptions> = defineOperator<OrientOptions>({
  name: "orient",
  home: "marey:geometry",
  summary: "turn by quarters, or mirror",
  parameters: option.declare<OrientOptions>({
    orientation: option.anyNumber("The EXIF orientation to undo, from 1 to 8", { required: true }),
  }),
  anySize: true,
  header: (header, { orientation }) => orientedHeader(header, orientation),
  apply: (frame, { orientation }) => turn(frame, orientation),
});

/** Stands a frame upright by its own `meta.orientation`, which becomes 1. */
export const autoOrient: OperatorFunction<NoOptions> = defineOperator<NoOptions>({
  name: "auto-orient",
  home: "marey:geometry",
  summary: "stand upright by the EXIF orientation",
  parameters: option.declare({}),
  anySize: true,
  header: (header) => upright(orientedHeader(header, header.meta.orientation ?? 1)),
  apply: (frame) => upright(turn(frame, frame.meta.orientation ?? 1)),
});

/** Swaps top and bottom. */
export const flip: OperatorFunction<NoOptions> = fixedTurn("flip", "swap top and bottom", 4);

/** Swaps left and right. */
export const flop: OperatorFunction<NoOptions> = fixedTurn("flop", "swap left and right", 2);
