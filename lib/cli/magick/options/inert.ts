// The options that are accepted with no effect, and those that are refused, each with its reason.
import type { Option } from "./option.ts";

/** `names` are written like `name:ARGUMENT`. */
function ignored(help: string, names: string): Option[] {
  return names.split(" ").map((entry) => {
    const [name, minus = ""] = entry.split(":");
    return { name, kind: "ignored", minus, plus: "", help };
  });
}

function refused(help: string, names: string): Option[] {
  return names.split(" ").map((name) => ({ name, kind: "refused", help }));
}

/** Their rows of the table. */
export const INERT_OPTIONS: readonly Option[] = [
  ...ignored(
    "An X resource; it changes no pixel",
    "backdrop borderwidth:GEOMETRY colormap:TYPE foreground:COLOUR iconGeometry:GEOMETRY iconic " +
      "immutable name:TEXT remote:COMMAND shared-memory text-font:NAME update:SECONDS use-pixmap visual:TYPE " +
      "window:ID window-group:ID",
  ),
  ...ignored("It steers ImageMagick's own log or cache", "cache:MEGABYTES debug:EVENTS log:FORMAT synchronize taint"),
  ...ignored("Progress is shown whenever stderr is a terminal", "monitor"),
  ...ignored("It steers vector formats, which marey does not write", "render"),
  ...ignored("It steers FlashPix, which marey does not read", "view:TEXT"),
  ...ignored("It opens protected PDF files, which marey does not read", "authenticate:PASSWORD"),
  ...ignored("Text is always Unicode", "encoding:TYPE"),
  ...ignored("It tunes ImageMagick's colour tree; marey picks palettes another way", "treedepth:N"),
  ...ignored("It steers conversion between profiles, which marey does not do", "intent:TYPE black-point-compensation"),
  ...ignored(
    "A tag that changes no pixel; marey does not write it",
    "blue-primary:X,Y green-primary:X,Y red-primary:X,Y white-point:X,Y transparent-color:COLOUR",
  ),
  ...ignored("It does nothing", "noop"),
  ...ignored("It steers -subimage-search", "dissimilarity-threshold:X similarity-threshold:X"),
  ...refused("marey reads no clipping paths; use -mask", "clip clip-path clip-mask"),
  ...refused("use -grayscale with the same method", "intensity"),
  ...refused("use -clone, -crop and -composite", "copy"),
  ...refused("use -remap", "affinity"),
  ...refused("use montage on the variants that you want to see", "preview"),
  ...refused("marey has no segmentation; -colors reduces colours", "segment"),
  ...refused("marey hides no data in pictures", "stegano encipher decipher"),
  ...refused(
    "marey has no such operator",
    "adaptive-blur adaptive-sharpen blue-shift canny cdl complex connected-components " +
      "deskew features fft hough-lines ift kuwahara liquid-rescale local-contrast mean-shift " +
      "polaroid poly random-threshold selective-blur sketch " +
      "sparse-color subimage-search vignette",
  ),
];
