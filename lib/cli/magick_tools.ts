import type { Tool } from "./tool.ts";

/** The tools that take the table of ImageMagick-style options. */
export const MAGICK_TOOLS: Readonly<Record<string, Tool>> = {
  convert: () => import("./magick/tools/convert.ts"),
  mogrify: () => import("./magick/tools/mogrify.ts"),
  identify: () => import("./magick/tools/identify.ts"),
  compare: () => import("./magick/tools/compare.ts"),
  composite: () => import("./magick/tools/composite.ts"),
  montage: () => import("./magick/tools/montage.ts"),
  animate: () => import("./viewer/animate.ts"),
  display: () => import("./viewer/display.ts"),
  import: () => import("./import/main.ts"),
};
