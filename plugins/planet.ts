import { type ClipMode, defineClipMode, DEPTH, parameter, PLANET_PARAMETERS, stackCapture } from "../lib/plugin_api.ts";

/** Lucky imaging: the sharpest frames of each region, with the air's warp taken out. */
export const planet: ClipMode = defineClipMode({
  name: "planet",
  summary: "One sharp picture of a planet, the Moon or the Sun",
  parameters: {
    ...PLANET_PARAMETERS,
    sharpen: {
      ...PLANET_PARAMETERS.sharpen,
      syntax: "X|X,X,…",
      help: "Sharpen with wavelets: a strength such as 1, or one for each layer from the finest",
    },
    dark: parameter.input({ help: "Dark frames to subtract: a file, a folder or a quoted pattern" }),
    flat: parameter.input({ help: "Flat fields to divide by: a file, a folder or a quoted pattern" }),
    depth: DEPTH,
  },
  // It aligns the frames itself.
  defaults: { align: "none" },
  // In floats, the noise that a dark takes below zero still averages out.
  subtractsDark: true,
  datesPicture: true,
  async run(clip, { options: { depth, float, ...options } }, run) {
    const { picture, ...facts } = await stackCapture(run, clip, { ...options, float: float || depth === 32 });
    return { picture, report: { planet: facts } };
  },
});
