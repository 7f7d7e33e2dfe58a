// `txt:`, a line of text for each pixel.
import { FormatError } from "../../../core/errors.ts";
import { createFrame, type Frame, SAMPLE_RANGE } from "../../../core/frame.ts";
import { checkSize, type Limits } from "../../../core/limits.ts";
import { toSample } from "../../../core/pixel_format.ts";
import { colourAt } from "../../../operators/colour/samples.ts";
import { colourTexts, whiteOf } from "../describe/colour_text.ts";

const HEADING = "# ImageMagick pixel enumeration: ";

/** The text of a frame, a row at a time. */
export function* enumeration(frame: Frame, digits: number): Generator<string> {
  const { width, height, channels, meta } = frame;
  const space = (channels > 2 ? meta.colourSpace ?? "srgb" : "gray") + (channels % 2 ? "" : "a");
  yield `${HEADING}${width},${height},${whiteOf(frame)},${space}\n`;
  for (let y = 0; y < height; y++) {
    const line = (x: number): string => `${x},${y}: ${colourTexts(colourAt(frame, x, y), frame, digits).join("  ")}\n`;
    yield Array.from({ length: width }, (_, x) => line(x)).join("");
  }
}

function frameOf(text: string, limits: Limits): Frame {
  const [, across, down, most, space, alpha] = /^(\d+),(\d+),(\d+),(s?rgb|gray)(a?)\s/i.exec(text) ?? [];
  if (!space) throw new FormatError(`expected a heading such as "${HEADING}640,480,255,srgb"`);
  const width = Number(across), height = Number(down), colours = /gray/i.test(space) ? 1 : 3;
  checkSize(width, height, limits);
  const channels = colours + alpha.length as Frame["channels"], type = Number(most) > 255 ? "u16" : "u8";
  const frame = createFrame({ width, height, channels, type }, { format: "txt" }), white = SAMPLE_RANGE[type];
  frame.data.fill(white);
  for (const [line, x, y, tuple] of text.matchAll(/^\s*(\d+),(\d+): *\(([^)]*)\)/gm)) {
    const values = tuple.split(",").map((value) => parseFloat(value) / (value.includes("%") ? 100 : Number(most)));
    if (Number(x) >= width || Number(y) >= height || values.length < channels || values.some(Number.isNaN)) {
      throw new FormatError(`expected a pixel of ${width}x${height} with ${channels} numbers, got "${line.trim()}"`);
    }
    const samples = [...values.slice(0, colours), ...alpha ? values.slice(-1) : []];
    frame.data.set(samples.map((value) => toSample(value * white, type)), (Number(y) * width + Number(x)) * channels);
  }
  return frame;
}

/** The frames of such a text. Pixels that it leaves out are white. */
export function readEnumeration(text: string, limits: Limits): Frame[] {
  const [before, ...pictures] = text.split(HEADING);
  if (pictures.length === 0 || before.trim()) {
    throw new FormatError("it lists no pixels; to draw a text, use label:@FILE");
  }
  return pictures.map((picture) => frameOf(picture, limits));
}
