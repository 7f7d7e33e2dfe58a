// The loops of the operators that change each pixel by itself. Values run from 0 to 1, whatever the sample type.
import type { RowReader } from "../../core/codec.ts";
import {
  createFrame,
  createSamples,
  type Frame,
  hasAlpha,
  type Header,
  SAMPLE_RANGE,
  type Samples,
} from "../../core/frame.ts";
import { LUMA, toSample } from "../../core/pixel_format.ts";
import type { Triple } from "../colour/hue.ts";

/** A sample's new value from its old one. */
export type Curve = (value: number) => number;

/** Changes red, green and blue in place, and may return a new alpha. */
export type ColourChange = (pixel: Triple, alpha: number) => number | void;

/** A curve's values for every whole sample. Bands of one frame share their curves, and so these. */
const tables = new WeakMap<Curve, Samples>();

function tableOf(curve: Curve, type: "u8" | "u16"): Samples {
  const range = SAMPLE_RANGE[type], known = tables.get(curve);
  if (known?.length === range + 1) return known;
  const table = createSamples(type, range + 1);
  for (let value = 0; value <= range; value++) table[value] = toSample(curve(value / range) * range, type);
  tables.set(curve, table);
  return table;
}

function lookUp(data: Samples, table: Samples, first: number, step: number): void {
  for (let i = first; i < data.length; i += step) data[i] = table[data[i]];
}

/** Puts each channel through its curve, if it has one. */
export function mapSamples(frame: Frame, curves: readonly (Curve | undefined)[]): Frame {
  const { channels, type } = frame, data = frame.data.slice();
  const alike = curves.length >= channels && curves.every((curve) => curve === curves[0]), step = alike ? 1 : channels;
  for (let first = 0; first < step; first++) {
    const curve = curves[first];
    if (!curve) continue;
    if (type !== "f32") lookUp(data, tableOf(curve, type), first, step);
    else for (let i = first; i < data.length; i += step) data[i] = curve(data[i]);
  }
  return { ...frame, data };
}

/** Makes the frame that `header` describes from each pixel's colour. A grey result takes red. */
export function mapColours(frame: Frame, header: Header, change: ColourChange): Frame {
  const result = createFrame({ ...header, height: frame.height }, header.meta), out = result.data;
  const { channels, type, data } = frame, range = SAMPLE_RANGE[type], scale = 1 / range, step = channels > 2 ? 1 : 0;
  const readsAlpha = hasAlpha(frame), writesAlpha = hasAlpha(header), made = header.channels;
  const pixel: Triple = [0.5, 0.5, 0.5];
  for (let i = 0, o = 0; i < data.length; i += channels, o += made) {
    pixel[0] = data[i] * scale;
    pixel[1] = data[i + step] * scale;
    pixel[2] = data[i + 2 * step] * scale;
    const earlier = readsAlpha ? data[i + channels - 1] * scale : 1, alpha = change(pixel, earlier) ?? earlier;
    out[o] = toSample(pixel[0] * range, type);
    if (made > 2) {
      out[o + 1] = toSample(pixel[1] * range, type);
      out[o + 2] = toSample(pixel[2] * range, type);
    }
    if (writesAlpha) out[o + made - 1] = toSample(alpha * range, type);
  }
  return result;
}

/** How bright a colour is. Grey is exactly itself. */
export function lumaOf(pixel: readonly number[]): number {
  return pixel[1] + LUMA[0] * (pixel[0] - pixel[1]) + LUMA[2] * (pixel[2] - pixel[1]);
}

/** Sets all three components. */
export function fillPixel(pixel: Triple, value: number): void {
  pixel[0] = pixel[1] = pixel[2] = value;
}

/** Rows as they come, each band changed as if it were a frame. */
export function changeRows(reader: RowReader, header: Header, change: (band: Frame) => Frame): RowReader {
  return {
    header,
    async read(into: Samples, rows: number): Promise<void> {
      const band = createFrame({ ...reader.header, height: rows }, reader.header.meta);
      await reader.read(band.data, rows);
      into.set(change(band).data);
    },
    close: () => reader.close?.(),
  };
}
