// Hue-based colour models. Every component, the hue too, runs from 0 to 1.

/** Three components, written in place so that loops over pixels allocate nothing. */
export type Triple = [number, number, number];

function hueOf(red: number, green: number, blue: number, most: number, chroma: number): number {
  if (chroma <= 0) return 0;
  if (most === red) return ((green - blue) / chroma + (green < blue ? 6 : 0)) / 6;
  return (most === green ? 2 + (blue - red) / chroma : 4 + (red - green) / chroma) / 6;
}

function fromChroma(pixel: Triple, chroma: number, least: number): void {
  const sector = 6 * (pixel[0] - Math.floor(pixel[0]));
  pixel[0] = least + chroma * Math.min(1, Math.max(0, Math.abs(sector - 3) - 1));
  pixel[1] = least + chroma * Math.min(1, Math.max(0, 2 - Math.abs(sector - 2)));
  pixel[2] = least + chroma * Math.min(1, Math.max(0, 2 - Math.abs(sector - 4)));
}

/** RGB to hue, saturation and lightness. */
export function rgbToHsl(pixel: Triple): void {
  const red = pixel[0], green = pixel[1], blue = pixel[2];
  const most = Math.max(red, green, blue), least = Math.min(red, green, blue), chroma = most - least;
  pixel[0] = hueOf(red, green, blue, most, chroma);
  pixel[1] = chroma > 0 ? chroma / (1 - Math.abs(most + least - 1) || 1) : 0;
  pixel[2] = (most + least) / 2;
}

/** Hue, saturation and lightness to RGB. */
export function hslToRgb(pixel: Triple): void {
  const chroma = (1 - Math.abs(2 * pixel[2] - 1)) * pixel[1];
  fromChroma(pixel, chroma, pixel[2] - chroma / 2);
}

/** RGB to hue, saturation and brightness. */
export function rgbToHsb(pixel: Triple): void {
  const red = pixel[0], green = pixel[1], blue = pixel[2];
  const most = Math.max(red, green, blue), chroma = most - Math.min(red, green, blue);
  pixel[0] = hueOf(red, green, blue, most, chroma);
  pixel[1] = most > 0 ? chroma / most : 0;
  pixel[2] = most;
}

/** Hue, saturation and brightness to RGB. */
export function hsbToRgb(pixel: Triple): void {
  fromChroma(pixel, pixel[1] * pixel[2], pixel[2] * (1 - pixel[1]));
}

/** RGB to hue, whiteness and blackness. */
export function rgbToHwb(pixel: Triple): void {
  rgbToHsb(pixel);
  pixel[1] = (1 - pixel[1]) * pixel[2];
  pixel[2] = 1 - pixel[2];
}

/** Hue, whiteness and blackness to RGB. */
export function hwbToRgb(pixel: Triple): void {
  fromChroma(pixel, 1 - pixel[2] - pixel[1], pixel[1]);
}
