// marey chrono clip.mp4 -o out.jpg --mode strobe --detector ./colour_detector.ts --set colour=ff8000
import { defineDetector, type Detector, parameter } from "../lib/plugin_api.ts";

/** Takes everything of one colour for the subject, such as a ball or a jersey. */
export const byColour: Detector = defineDetector({
  name: "colour",
  summary: "Everything of a given colour",
  parameters: {
    colour: parameter.text({ syntax: "RRGGBB", default: "ff0000", help: "The subject's colour" }),
    tolerance: parameter.number({ min: 1, default: 60, help: "How far from it a colour may be, in 8-bit levels" }),
  },
  async detect({ footage, job: { options } }) {
    const [red, green, blue] = Uint8Array.fromHex(options.colour), { frames } = await footage();
    const masks = frames.map(({ data, width, height }) =>
      Uint8Array.from({ length: width * height }, (_, p) => {
        const distance = Math.hypot(data[4 * p] - red, data[4 * p + 1] - green, data[4 * p + 2] - blue);
        return distance < options.tolerance ? 255 : 0;
      })
    );
    return { masks };
  },
});
