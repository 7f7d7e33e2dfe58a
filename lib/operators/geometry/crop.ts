import type { RowReader } from "../../core/codec.ts";
import { InputError } from "../../core/errors.ts";
import { createFrame, createSamples, type Frame, type Header, pageOf, type Samples } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { clipRectangle, copyInto, resized, withMosaic } from "./canvas.ts";

/** The rectangle to keep, in the frame's own pixels. */
export interface CropOptions extends Rectangle {
  /** Record in `meta.page` where the part lay. Otherwise the part is a picture of its own. */
  readonly keepPage?: boolean;
}

/** Declares a rectangle. */
export const RECTANGLE: option.Declarations<Rectangle> = {
  x: option.anyNumber("The left column", { required: true }),
  y: option.anyNumber("The top row", { required: true }),
  width: option.anyNumber("Columns", { required: true }),
  height: option.anyNumber("Rows", { required: true }),
};

const SKIPPED_ROWS = 16;

function keptArea(header: Header, options: CropOptions): Rectangle {
  const area = clipRectangle(options, header), { x, y, width, height } = options;
  if (area && Number.isInteger(x) && Number.isInteger(y)) return area;
  throw new InputError(
    `expected a crop of whole pixels that overlaps the ${header.width}x${header.height} picture, ` +
      `got ${width}x${height} at ${x},${y}`,
  );
}

function croppedHeader(header: Header, options: CropOptions): Header {
  const area = keptArea(header, options), page = pageOf(header);
  const moved = options.keepPage ? { ...page, x: page.x + area.x, y: page.y + area.y } : undefined;
  return resized(withMosaic(header, (x, y) => [area.x + x, area.y + y]), area.width, area.height, moved);
}

function croppedRows(reader: RowReader, options: CropOptions): RowReader {
  const { width, channels, type } = reader.header, area = keptArea(reader.header, options);
  const stride = width * channels, length = area.width * channels;
  let above = area.y;
  return {
    header: croppedHeader(reader.header, options),
    async read(into: Samples, rows: number): Promise<void> {
      const band = createSamples(type, stride * Math.max(rows, Math.min(above, SKIPPED_ROWS)));
      while (above > 0) {
        const skipped = Math.min(above, SKIPPED_ROWS);
        await reader.read(band.subarray(0, skipped * stride), skipped);
        above -= skipped;
      }
      await reader.read(band.subarray(0, rows * stride), rows);
      for (let row = 0, from = area.x * channels; row < rows; row++, from += stride) {
        into.set(band.subarray(from, from + length), row * length);
      }
    },
    close: () => reader.close?.(),
  };
}

/** Keeps a rectangle, as far as it lies on the frame. */
export const crop: OperatorFunction<CropOptions> = defineOperator<CropOptions>({
  name: "crop",
  home: "marey:geometry",
  summary: "keep a rectangle",
  parameters: option.declare<CropOptions>({
    ...RECTANGLE,
    keepPage: option.flag("Record in `meta.page` where the part lay"),
  }),
  header: croppedHeader,
  rows: croppedRows,
  apply(frame, options): Frame {
    const header = croppedHeader(frame, options), result = createFrame(header, header.meta);
    copyInto(result, frame, -Math.max(0, options.x), -Math.max(0, options.y));
    return result;
  },
});
