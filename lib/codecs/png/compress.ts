// From stored samples to a PNG's compressed data.
import { concatBytes } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import { createSamples, type Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { rowKernels } from "../../kernels/row_filters/mod.ts";
import { deflate, levelOf } from "../common/deflate.ts";
import { packBits } from "../common/samples.ts";
import { definedNumber, type StoredPicture } from "./choose_layout.ts";
import { bytesFor, COLOUR_TYPES, type Layout, type Pass, passesOf } from "./layout.ts";

const ALL_FILTERS = [0, 1, 2, 3, 4], MARGIN = 16;
/** Up to so many bytes, trying more than one way costs little. */
export const SMALL_PICTURE = 1 << 20;

/** Puts before each row the filter that leaves the smallest numbers. */
function filterRows(samples: Samples, layout: Layout, width: number, filters: readonly number[]): Uint8Array {
  using arena = new Arena();
  const packed = packBits(samples, width * COLOUR_TYPES[layout.colourType].channels, layout.depth);
  const length = bytesFor(layout, width), step = bytesFor(layout, 1), rows = packed.length / length;
  const filtered = new Uint8Array(packed.length + rows);
  let [row, above, trial, best] = [0, 1, 2, 3].map(() => arena.take(Uint8Array, MARGIN + length).fill(0));
  for (let y = 0; y < rows; y++) {
    [row, above] = [above, row];
    row.set(packed.subarray(y * length, (y + 1) * length), MARGIN);
    let least = Infinity;
    for (const filter of filters) {
      const cost = rowKernels.filterRow(filter, row, above, length, step, trial);
      if (cost >= least) continue;
      [least, trial, best] = [cost, best, trial];
      filtered[y * (length + 1)] = filter;
    }
    filtered.set(best.subarray(0, length), y * (length + 1) + 1);
  }
  return filtered;
}

function samplesOfPass({ samples, layout }: StoredPicture, pass: Pass): Samples {
  const { channels } = COLOUR_TYPES[layout.colourType], gap = (pass.across - 1) * channels;
  const picked = createSamples(layout.depth > 8 ? "u16" : "u8", pass.width * pass.height * channels);
  for (let y = 0, to = 0; y < pass.height; y++) {
    for (let x = 0, from = ((pass.y + y * pass.down) * layout.width + pass.x) * channels; x < pass.width; x++) {
      for (let c = 0; c < channels; c++) picked[to++] = samples[from++];
      from += gap;
    }
  }
  return picked;
}

/** The zlib stream of a picture. */
export function compress(picture: StoredPicture, settings: WriteSettings): Uint8Array {
  const { layout, samples } = picture;
  const level = definedNumber(settings, "png:compression-level", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]) ??
    (settings.compression === "none" ? 0 : levelOf(settings.quality));
  const attempt = (filters: readonly number[]): Uint8Array => {
    if (!layout.interlaced) return deflate(filterRows(samples, layout, layout.width, filters), level);
    const passes = passesOf(layout).map((pass) =>
      filterRows(samplesOfPass(picture, pass), layout, pass.width, filters)
    );
    return deflate(concatBytes(passes), level);
  };
  if (level === 0 || layout.depth < 8) return attempt([0]);
  // Indices are seldom smooth, but those of a sorted palette of greys are.
  const isRamp = layout.palette?.every((sample, i, palette) => sample === palette[i - i % 3]) ?? true;
  const first = attempt(isRamp ? ALL_FILTERS : [0]);
  // Drawings compress well, and often better still with no filter.
  if (samples.byteLength > SMALL_PICTURE && first.length * 8 > samples.byteLength) return first;
  const second = attempt(isRamp ? [0] : ALL_FILTERS);
  return second.length < first.length ? second : first;
}
