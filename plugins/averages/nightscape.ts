import {
  type ClipMode,
  defineClipMode,
  DEPTH,
  type Frame,
  type Layer,
  parameter,
  runMode,
  stackNightscape,
} from "../../lib/plugin_api.ts";
import { KAPPA, sigma } from "./averages.ts";
import { HOT_PIXELS } from "./trails.ts";

function layerOf(name: string, frame: Frame, mask?: Frame): Layer {
  return { name, frame, x: 0, y: 0, opacity: 1, mask };
}

/** A landscape under the stars: two `sigma` stacks, joined along the horizon. */
export const nightscape: ClipMode = defineClipMode({
  name: "nightscape",
  summary: "Sharp stars over sharp ground, each stacked on itself",
  offers: ["blend", "layers"],
  // It aligns the frames itself.
  defaults: { align: "none" },
  follows: "ground",
  parameters: {
    skyMask: parameter.input({
      help: "A picture that is white where the first frame shows the sky; by default it is found",
    }),
    kappa: KAPPA,
    hotPixels: HOT_PIXELS,
    depth: DEPTH,
  },
  async run(clip, { options: { skyMask, kappa, hotPixels, depth }, wanted }, run) {
    const { picture, ground, sky, mask, facts } = await stackNightscape(run, clip, {
      stack: async (frames) => (await runMode(run, sigma, frames, { options: { kappa, depth } })).picture,
      skyMask,
      removesHotPixels: hotPixels === "remove",
      wantsSky: wanted.includes("layers"),
    });
    return {
      picture,
      pictures: wanted.includes("blend") ? { blend: mask } : undefined,
      layers: sky && [layerOf("Ground", ground), layerOf("Sky", sky, mask)],
      report: { nightscape: facts },
    };
  },
});
