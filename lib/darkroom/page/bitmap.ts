// From a reply's bytes to something that a canvas can draw.

/** Samples of grey or RGB, each with or without alpha, as RGBA. */
function toRgba(samples: ArrayBuffer, channels: number): Uint8ClampedArray<ArrayBuffer> {
  if (channels === 4) return new Uint8ClampedArray(samples);
  const from = new Uint8Array(samples), pixels = new Uint32Array(from.length / channels);
  if (channels === 3) {
    for (let p = 0, i = 0; p < pixels.length; p++, i += 3) {
      pixels[p] = from[i] | from[i + 1] << 8 | from[i + 2] << 16 | 255 << 24;
    }
  } else {
    for (let p = 0, i = 0; p < pixels.length; p++, i += channels) {
      pixels[p] = from[i] * 0x10101 | (channels === 2 ? from[i + 1] : 255) << 24;
    }
  }
  return new Uint8ClampedArray(pixels.buffer);
}

/** `shape` holds the width, height and channels of bare samples. Without it, the bytes are a PNG. */
export function bitmapOf(bytes: ArrayBuffer, shape: string | null): Promise<ImageBitmap> {
  if (shape === null) return createImageBitmap(new Blob([bytes], { type: "image/png" }));
  const [width, height, channels] = shape.split(" ").map(Number);
  return createImageBitmap(new ImageData(toRgba(bytes, channels), width, height));
}
