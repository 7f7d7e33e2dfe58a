import { MAGICK_TOOLS } from "./magick_tools.ts";
import type { Tool } from "./tool.ts";

/** The tools by name. Each is imported only when it is run. */
export const TOOLS: Readonly<Record<string, Tool>> = {
  ...MAGICK_TOOLS,
  chrono: () => import("./chrono/main.ts"),
  conjure: () => import("./magick/tools/conjure.ts"),
  ninox: () => import("./ninox/main.ts"),
  stack: () => import("./stack/main.ts"),
  darkroom: () => import("./viewer/darkroom.ts"),
  editors: () => import("./editors/main.ts"),
  list: () => import("./list.ts"),
  help: () => import("./explain.ts").then(({ explain }) => ({ main: (words) => explain(words, TOOLS) })),
  shims: () => import("./shims.ts"),
  completions: () => import("./completions/main.ts"),
};
