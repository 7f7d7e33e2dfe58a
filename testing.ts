/**
 * Helpers for testing plug-ins: frames from literal grids of pixels, a selector run on them, and a comparison.
 *
 * ```ts
 * import { assertPixels, grey, runSelector } from "./testing.ts";
 * import { defineOutlierSelector } from "./lib/plugin_api.ts";
 *
 * const earliest = defineOutlierSelector({ name: "earliest", pixel: () => 0 });
 * const frames = [10, 200, 10, 90, 10].map((value) => grey([[value]]));
 * assertPixels(await runSelector(earliest, frames), [[200]]);
 * ```
 *
 * @module
 */
export { assertPixels, frameOf, grey, type Grid, gridOf, rgb, rgba, runSelector } from "./lib/pipeline/testing.ts";
