import type { Metadata, Rectangle } from "./metadata.ts";
import { SharedBuffer } from "./shared_memory.ts";

/** How a sample is stored. Floats run from 0 (black) to 1 (white) and may lie outside. */
export type SampleType = "u8" | "u16" | "f32";

/** Grey, grey and alpha, RGB, or RGB and alpha. Alpha is never premultiplied. */
export type Channels = 1 | 2 | 3 | 4;

/** The array that holds samples of one {@linkcode SampleType}. */
export type Samples = Uint8Array | Uint16Array | Float32Array;

/** What a pixel is made of. */
export interface PixelFormat {
  /** Samples a pixel. */
  readonly channels: Channels;
  /** How each is stored. */
  readonly type: SampleType;
}

/** The size and pixel format of a picture. */
export interface Shape extends PixelFormat {
  /** Pixels a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
}

/** All of a frame except its pixels. */
export interface Header extends Shape {
  /** Where it came from and how to show it. */
  readonly meta: Metadata;
}

/** One picture. Nothing in marey changes a frame that it is given. */
export interface Frame extends Header {
  /** Rows from the top, with the channels of each pixel side by side. */
  readonly data: Samples;
}

/** The value of white in each sample type. */
export const SAMPLE_RANGE: Readonly<Record<SampleType, number>> = { u8: 255, u16: 65535, f32: 1 };

/** The bytes that one sample takes. */
export const SAMPLE_BYTES: Readonly<Record<SampleType, number>> = { u8: 1, u16: 2, f32: 4 };

/** Views `length` samples of a buffer, from a byte offset. */
export function viewSamples(type: SampleType, buffer: ArrayBufferLike, offset: number, length: number): Samples {
  if (type === "u8") return new Uint8Array(buffer, offset, length);
  return type === "u16" ? new Uint16Array(buffer, offset, length) : new Float32Array(buffer, offset, length);
}

/** Makes `length` zeroed samples. */
export function createSamples(type: SampleType, length: number): Samples {
  return viewSamples(type, new ArrayBuffer(length * SAMPLE_BYTES[type]), 0, length);
}

/** The bytes under an array, not a copy. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Just the size and pixel format of a frame or header. */
export function shapeOf({ width, height, channels, type }: Shape): Shape {
  return { width, height, channels, type };
}

/** A frame's header, without the pixels. */
export function headerOf(frame: Header): Header {
  return { ...shapeOf(frame), meta: frame.meta };
}

/** Makes a black (and, with alpha, transparent) frame. */
export function createFrame(shape: Shape, meta: Metadata = {}): Frame {
  return { ...shapeOf(shape), meta, data: createSamples(shape.type, shape.width * shape.height * shape.channels) };
}

/** The same, in memory that all threads share. */
export function createSharedFrame(shape: Shape): Frame {
  const length = shape.width * shape.height * shape.channels;
  return { ...shapeOf(shape), meta: {}, data: viewSamples(shape.type, new SharedBuffer(frameBytes(shape)), 0, length) };
}

/** Copies a frame into shared memory, so that handing it to any number of tasks costs nothing. */
export function shareFrame(frame: Frame): Frame {
  if (frame.data.buffer instanceof SharedBuffer) return frame;
  const data = viewSamples(frame.type, new SharedBuffer(frame.data.byteLength), 0, frame.data.length);
  data.set(frame.data);
  return { ...frame, data };
}

/** Whether the last channel is alpha. */
export function hasAlpha({ channels }: Pick<PixelFormat, "channels">): boolean {
  return channels % 2 === 0;
}

/** The channels that are not alpha: 1 or 3. */
export function colourChannels({ channels }: Pick<PixelFormat, "channels">): 1 | 3 {
  return channels < 3 ? 1 : 3;
}

/** The bytes that a picture of this shape takes. */
export function frameBytes({ width, height, channels, type }: Shape): number {
  return width * height * channels * SAMPLE_BYTES[type];
}

/** Whether a value has a frame's fields, and as many samples of the right type as they promise. */
export function isFrame(value: unknown): value is Frame {
  if (typeof value !== "object" || value === null) return false;
  const { width, height, channels, type, data } = value as Frame;
  const arrayType = type === "u8" ? Uint8Array : type === "u16" ? Uint16Array : type === "f32" ? Float32Array : null;
  return arrayType !== null && data instanceof arrayType && Number.isInteger(width) && Number.isInteger(height) &&
    width > 0 && [1, 2, 3, 4].includes(channels) && height > 0 && data.length === width * height * channels;
}

/** Bits a sample: those of the file that an image came from, or else of its samples. */
export function depthOf({ type, meta }: Header): number {
  return meta.depth ?? (type === "u8" ? 8 : type === "u16" ? 16 : 32);
}

/** The canvas that a frame lies on, and its offset there. A frame with no page is its own canvas. */
export function pageOf({ width, height, meta }: Header): Rectangle {
  const { x = 0, y = 0 } = meta.page ?? {};
  return { x, y, width: meta.page?.width || width, height: meta.page?.height || height };
}
