// Recognises a colour mosaic in frames whose file does not declare one, as AVI and TIFF never do.
import type { Frame } from "../../core/frame.ts";
import type { BayerPattern } from "../../core/metadata.ts";

/** How much red or blue must differ from green, as a share of it. The pattern of a mono sensor stays far below. */
const LEAST_CONTRAST = 0.08;
/** How closely the two greens agree, against that difference. */
const GREEN_MISMATCH = 0.2;
/** Fewer lit squares than this could show a pattern by chance. */
const LEAST_SQUARES = 50;

/** The mean over `sky` of each place in the lit 2×2 squares, row by row. A frame that has colours gives none. */
function meansOfPlaces({ width, height, channels, data }: Frame, sky: number, lit: number): number[] | undefined {
  const sums = [0, 0, 0, 0], offsets = [0, 1, width, width + 1].map((pixels) => pixels * channels);
  let squares = 0;
  for (let y = 0; y + 1 < height; y += 2) {
    for (let i = y * width * channels, end = i + (width - 1) * channels; i < end; i += 2 * channels) {
      if (channels > 2 && (data[i] !== data[i + 1] || data[i] !== data[i + 2])) return undefined;
      if (!(data[i] + data[i + offsets[1]] + data[i + offsets[2]] + data[i + offsets[3]] > 4 * lit)) continue;
      for (let place = 0; place < 4; place++) sums[place] += data[i + offsets[place]] - sky;
      squares++;
    }
  }
  return squares < LEAST_SQUARES ? undefined : sums.map((sum) => sum / squares);
}

/**
 * The mosaic that a grey frame shows, if any; `sky` and `lit` are in its own samples. The greens are the diagonal whose
 * places agree. Red is taken to be the brighter of the others, as it is on all but Uranus and Neptune.
 */
export function guessMosaic(frame: Frame, sky: number, lit: number): BayerPattern | undefined {
  const means = meansOfPlaces(frame, sky, lit);
  if (!means) return undefined;
  const [a, b, c, d] = means, greenFirst = Math.abs(a - d) < Math.abs(b - c);
  const [green, otherGreen, first, second] = greenFirst ? [a, d, b, c] : [b, c, a, d];
  const contrast = Math.max(Math.abs(first - green), Math.abs(second - green));
  if (contrast < LEAST_CONTRAST * green || Math.abs(green - otherGreen) > GREEN_MISMATCH * contrast) return undefined;
  if (greenFirst) return first > second ? "GRBG" : "GBRG";
  return first > second ? "RGGB" : "BGGR";
}
