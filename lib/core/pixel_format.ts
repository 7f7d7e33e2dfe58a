import {
  type Channels,
  colourChannels,
  createFrame,
  type Frame,
  hasAlpha,
  type PixelFormat,
  SAMPLE_BYTES,
  SAMPLE_RANGE,
  type Samples,
  type SampleType,
} from "./frame.ts";

/** The shares of red, green and blue in grey (Rec. 709). */
export const LUMA: readonly [number, number, number] = [0.212656, 0.715158, 0.072186];

/** Rounds a value to what the sample type can hold. Halves round up; floats pass unchanged. */
export function toSample(value: number, type: SampleType): number {
  if (type === "f32") return value;
  const range = type === "u8" ? 255 : 65535;
  return value > 0 ? (value < range ? (value + 0.5) | 0 : range) : 0;
}

/** The poorest format that loses nothing of any of these. */
export function richestFormat(formats: Iterable<PixelFormat>): PixelFormat {
  let colours = 1, alpha = 0, type: SampleType = "u8";
  for (const format of formats) {
    colours = Math.max(colours, colourChannels(format));
    if (hasAlpha(format)) alpha = 1;
    if (SAMPLE_BYTES[format.type] > SAMPLE_BYTES[type]) type = format.type;
  }
  return { channels: (colours + alpha) as Channels, type };
}

/** Whether two formats are the same. */
export function sameFormat(a: PixelFormat, b: PixelFormat): boolean {
  return a.channels === b.channels && a.type === b.type;
}

/** Fills `target` with the pixels of `source`. New alpha is opaque; alpha that has no place is dropped. */
export function convertPixels(source: Samples, from: PixelFormat, target: Samples, to: PixelFormat): void {
  const scale = SAMPLE_RANGE[to.type] / SAMPLE_RANGE[from.type], type = to.type;
  if (from.channels === to.channels) {
    if (scale === 1) target.set(source);
    else if (scale === 257) { for (let i = 0; i < source.length; i++) target[i] = source[i] * 257; }
    else if (from.type === "u16" && type === "u8") {
      for (let i = 0; i < source.length; i++) target[i] = (source[i] * 255 + 32895) >>> 16;
    } else for (let i = 0; i < source.length; i++) target[i] = toSample(source[i] * scale, type);
    return;
  }
  const fromColours = colourChannels(from), toColours = colourChannels(to), opaque = SAMPLE_RANGE[type];
  const readsAlpha = hasAlpha(from), writesAlpha = hasAlpha(to), step = fromColours === 3 ? 1 : 0;
  for (let i = 0, o = 0; i < source.length; i += from.channels, o += to.channels) {
    if (toColours < fromColours) {
      target[o] = toSample((LUMA[0] * source[i] + LUMA[1] * source[i + 1] + LUMA[2] * source[i + 2]) * scale, type);
    } else {
      for (let c = 0; c < toColours; c++) target[o + c] = toSample(source[i + c * step] * scale, type);
    }
    if (writesAlpha) target[o + toColours] = readsAlpha ? toSample(source[i + fromColours] * scale, type) : opaque;
  }
}

/** The frame in another pixel format; the frame itself if it has that format already. */
export function convertFrame(frame: Frame, format: Partial<PixelFormat>): Frame {
  const to = { channels: format.channels ?? frame.channels, type: format.type ?? frame.type };
  if (sameFormat(frame, to)) return frame;
  const result = createFrame({ ...frame, ...to }, frame.meta);
  convertPixels(frame.data, frame, result.data, to);
  return result;
}

/** Whether no pixel of a frame lets anything through. */
export function isOpaque({ data, channels, type }: Frame): boolean {
  if (!hasAlpha({ channels })) return true;
  for (let i = channels - 1; i < data.length; i += channels) if (data[i] < SAMPLE_RANGE[type]) return false;
  return true;
}

/** Divides by alpha, where they lie, the colours of a new RGBA frame that a decoder has multiplied by it. */
export function straighten({ data, type }: Frame): void {
  const opaque = SAMPLE_RANGE[type];
  for (let i = 0; i < data.length; i += 4) {
    const alpha = data[i + 3];
    if (alpha === 0 || alpha === opaque) continue;
    for (let c = i; c < i + 3; c++) data[c] = toSample(data[c] * opaque / alpha, type);
  }
}
