// From a page's samples to grey or RGB with straight alpha.
import type { Transform } from "../../colour/little_cms.ts";
import { type Channels, createSamples, type PixelFormat, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { sampleTypeOf } from "../common/numbers.ts";
import { damaged, type Directory, TAG } from "./directory.ts";
import type { Layout } from "./layout.ts";

/** The pixels that a page gives, and how to make them where they are not its samples as they are. */
export interface ColourModel extends PixelFormat {
  convert?(samples: Samples, into: Samples): void;
}

/** Writes the colour of the pixel whose samples begin at `from`. */
type Colourer = (samples: Samples, from: number, into: Samples, to: number) => void;

/** The colour map as reds, greens, then blues, in 8 bits where that loses nothing. */
function paletteOf(tags: Directory, { format: { bits } }: Layout): Samples {
  const map = tags.numbers(TAG.colourMap, 3 << bits);
  if (map.length < 3 << bits) throw damaged("its palette is too short");
  // Some old programs wrote 8-bit values into the 16-bit map.
  const divisor = map.every((value) => value < 256) ? 1 : map.every((value) => value % 257 === 0) ? 257 : 0;
  const palette = createSamples(divisor ? "u8" : "u16", map.length);
  for (let i = 0; i < map.length; i++) palette[i] = map[i] / (divisor || 1);
  return palette;
}

function yccColourer(tags: Directory, layout: Layout): Colourer {
  const type = sampleTypeOf(layout.format), range = SAMPLE_RANGE[type], top = 2 ** layout.format.bits - 1;
  const [red = 0.299, green = 0.587, blue = 0.114] = tags.numbers(TAG.lumaShares, 3), middle = (top + 1) / 2;
  const stated = tags.numbers(TAG.blackAndWhite, 6),
    ends = stated.length === 6 ? stated : [0, top, middle, top, middle, top];
  const [luma, blueness, redness] = [0, 1, 2].map((c) => {
    const scale = (c === 0 ? 1 : (middle - 1) / top) / (ends[2 * c + 1] - ends[2 * c]);
    return (sample: number): number => (sample * top / range - ends[2 * c]) * scale * range;
  });
  return (samples, from, into, to) => {
    const y = luma(samples[from]), b = y + blueness(samples[from + 1]) * (2 - 2 * blue);
    const r = y + redness(samples[from + 2]) * (2 - 2 * red);
    into[to] = toSample(r, type);
    into[to + 1] = toSample((y - blue * b - red * r) / green, type);
    into[to + 2] = toSample(b, type);
  };
}

function colourerOf(tags: Directory, layout: Layout, palette: Samples | undefined): Colourer {
  const { colours, colourSamples } = layout, type = sampleTypeOf(layout.format), range = SAMPLE_RANGE[type];
  if (colours === "ycc" && layout.method !== "jpeg") return yccColourer(tags, layout);
  if (colours === "white is zero") return (samples, from, into, to) => void (into[to] = range - samples[from]);
  return (samples, from, into, to) => {
    for (let c = 0; c < (colourSamples === 1 && !palette ? 1 : 3); c++) {
      if (palette) into[to + c] = palette[c * palette.length / 3 + samples[from]];
      else if (colours !== "inks") into[to + c] = samples[from + c];
      else into[to + c] = toSample((range - samples[from + c]) * (range - samples[from + 3]) / range, type);
    }
  };
}

/** The colour model of a page. */
export function colourModelOf(tags: Directory, layout: Layout): ColourModel {
  const { colours, colourSamples, samples: step, alpha } = layout, stored = sampleTypeOf(layout.format);
  const palette = colours === "palette" ? paletteOf(tags, layout) : undefined;
  const type = !palette ? stored : palette instanceof Uint8Array ? "u8" : "u16", opaque = SAMPLE_RANGE[type];
  const colourCount = colourSamples > 1 || palette ? 3 : 1, channels = colourCount + (alpha ? 1 : 0) as Channels;
  const direct = colours === "grey" || colours === "rgb" || (colours === "ycc" && layout.method === "jpeg");
  if (direct && channels === step && alpha !== "premultiplied") return { channels, type };
  const colour = colourerOf(tags, layout, palette), alphaScale = palette ? opaque / (2 ** layout.format.bits - 1) : 1;
  return {
    channels,
    type,
    convert(samples: Samples, into: Samples): void {
      for (let from = 0, to = 0; to < into.length; from += step, to += channels) {
        colour(samples, from, into, to);
        if (!alpha) continue;
        const cover = into[to + colourCount] = toSample(samples[from + colourSamples] * alphaScale, type);
        if (alpha !== "premultiplied" || cover === opaque || cover === 0) continue;
        for (let c = 0; c < colourCount; c++) into[to + c] = toSample(into[to + c] * opaque / cover, type);
      }
    },
  };
}

/** The model of a page of inks, with the colours that a profile gives them. */
export function printing(model: ColourModel, { samples: step }: Layout, print: Transform): ColourModel {
  const { channels, type } = model;
  return {
    ...model,
    convert(samples: Samples, into: Samples): void {
      const pixels = into.length / channels,
        inks = createSamples(type, 4 * pixels),
        rgb = createSamples(type, 3 * pixels);
      if (channels > 3) model.convert!(samples, into);
      for (let i = 0; i < pixels; i++) for (let c = 0; c < 4; c++) inks[4 * i + c] = samples[i * step + c];
      print(inks, rgb);
      for (let i = 0; i < pixels; i++) for (let c = 0; c < 3; c++) into[i * channels + c] = rgb[3 * i + c];
    },
  };
}
