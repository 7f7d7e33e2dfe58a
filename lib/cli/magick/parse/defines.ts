// Which of ImageMagick's defines have an effect. Any other name is the user's own, for escapes or a plug-in.
import type { Run } from "../../../engine/run.ts";

/** For each of ImageMagick's subjects, the keys that are heeded, or that change no pixel beyond rounding. */
const SETTLED: Readonly<Record<string, string>> = {
  bmp: "",
  bmp3: "",
  caption: "",
  colorspace: "auto-grayscale",
  compare: "",
  compose: "args clip-to-self outside-overlay",
  convolve: "bias scale",
  distort: "scale viewport",
  dither: "",
  dng: "",
  filter: "b blur c lobes sigma support verbose window",
  gradient: "angle center direction extent radii vector",
  heic: "",
  icon: "auto-resize",
  jpeg: "arithmetic-coding block-smoothing dct-method extent fancy-upsampling optimize-coding preserve-settings size",
  magnify: "",
  modulate: "colorspace",
  morphology: "showkernel",
  png: "bit-depth color-type compression-filter compression-level compression-strategy exclude-chunk exclude-chunks " +
    "format ignore-crc include-chunk include-chunks preserve-colormap preserve-iccp reduce",
  psd: "",
  quantum: "format",
  sample: "offset",
  tiff: "endian fill-order ignore-tags predictor rows-per-strip tile-geometry",
  trim: "",
  webp: "lossless low-memory method thread-level",
};

/** Tells the user of a define that ImageMagick might act on and marey does not. `name` is in lower case. */
export function warnIfIdle(run: Run, name: string): void {
  const [subject, key] = name.split(":");
  if (key === undefined || !Object.hasOwn(SETTLED, subject) || SETTLED[subject].split(" ").includes(key)) return;
  run.warn(`-define ${name} has no effect in marey, so the picture may differ from ImageMagick's`);
}
