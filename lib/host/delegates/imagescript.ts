// All uses of imagescript. Its main entry loads a native add-on, so nothing is imported before it is needed.
import type * as ImageScript from "npm:imagescript@1.3.1";
import { readExactly } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { FormatError, messageOf } from "../../core/errors.ts";
import { type Frame, headerOf } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import { convertFrame, straighten } from "../../core/pixel_format.ts";
import { frameRows } from "../../core/rows.ts";
import { importPackage } from "../runtime.ts";
import { decodeText } from "../text.ts";

/** What marey reads of imagescript's `Image`, in any version of the package. */
export interface ScriptImage {
  /** Pixels a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
  /** Red, green, blue and alpha of each pixel. */
  readonly bitmap: Uint8ClampedArray;
}

/** The package has no types for this module. */
interface Rasteriser {
  rasterize(svg: Uint8Array, fit: number, amount: number): { width: number; height: number; buffer: Uint8Array };
}

/** The density at which a drawing has the size that it states. */
const SVG_DENSITY = 96;
/** How the rasteriser is told to keep the stated size, to scale it, or to reach a width or a height. */
const AS_STATED = 0, BY_FACTOR = 1, TO_WIDTH = 2, TO_HEIGHT = 3;
const PIXELS_PER_UNIT: Readonly<Record<string, number>> = { in: 96, cm: 37.8, mm: 3.78, pt: 4 / 3, pc: 16, em: 12 };

/** A frame as an `Image` of imagescript. */
export async function imageOfFrame(frame: Frame): Promise<ImageScript.Image> {
  const { Image } = (await importPackage<{ default: typeof ImageScript }>("npm:imagescript@1.3.1")).default;
  const image = new Image(frame.width, frame.height);
  image.bitmap.set(convertFrame(frame, { channels: 4, type: "u8" }).data);
  return image;
}

/** The size that the root element states, read here because the rasteriser allocates before it tells. */
function statedSize(svg: string): { width: number; height: number } {
  const root = /<(?:\w+:)?svg\b[^>]*>/.exec(svg.replace(/<!--.*?-->/gs, ""))?.[0] ?? "";
  const value = (name: string): string => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1].trim() ?? "";
  const [, , ...box] = value("viewBox").split(/[\s,]+/).map(Number);
  const [width, height] = ["width", "height"].map((name, axis) => {
    const text = value(name) || "100%", amount = parseFloat(text);
    return text.endsWith("%") ? (box[axis] ?? 100) * amount / 100 : amount * (PIXELS_PER_UNIT[text.slice(-2)] ?? 1);
  });
  return { width: Math.ceil(width), height: Math.ceil(height) };
}

async function drawSvg(source: ByteSource, { size, density = SVG_DENSITY, limits, warn }: ReadContext): Promise<Frame> {
  const svg = decodeText(readExactly(source, 0, source.size)), stated = statedSize(svg);
  const scale = size ? Math.min(size.width / stated.width, size.height / stated.height) : density / SVG_DENSITY;
  checkSize(Math.ceil(stated.width * scale), Math.ceil(stated.height * scale), limits);
  if (/<text\b/.test(svg)) warn("text in SVG is not drawn; convert it to paths first");
  type Module = { init(): Promise<Rasteriser> };
  const rasteriser = await (await importPackage<{ default: Module }>("npm:imagescript@1.3.1/wasm/node/svg.js")).default
    .init();
  const fitted = size && (scale === size.width / stated.width ? [TO_WIDTH, size.width] : [TO_HEIGHT, size.height]);
  const [fit, amount] = fitted ?? (scale === 1 ? [AS_STATED, 0] : [BY_FACTOR, scale]);
  try {
    const { width, height, buffer } = rasteriser.rasterize(new TextEncoder().encode(svg), fit, amount);
    const frame: Frame = { width, height, channels: 4, type: "u8", data: buffer, meta: {} };
    straighten(frame);
    return frame;
  } catch (error) {
    throw new FormatError(`it is not valid SVG (${messageOf(error)})`);
  }
}

/** The picture of an SVG file. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  return [{ header: headerOf(await drawSvg(source, context)), streams: false }];
}

/** Draws an SVG file. */
export async function open(source: ByteSource, _locator: unknown, context: ReadContext): Promise<RowReader> {
  return frameRows(await drawSvg(source, { ...context, warn(): void {} }));
}
