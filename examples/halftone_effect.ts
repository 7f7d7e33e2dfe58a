// marey chrono clip.mp4 -o out.jpg --mode strobe --effect ./halftone_effect.ts --set cover=0.2..1
import { definePoseEffect, type PoseEffect, rampParameter } from "../lib/plugin_api.ts";

/** Dissolves the poses into dots. */
export const halftone: PoseEffect = definePoseEffect({
  name: "halftone",
  parameters: { cover: rampParameter({ min: 0, max: 1, default: "0.4..1", help: "The size of the dots" }) },
  apply({ frame, size, options, at }) {
    const pitch = Math.max(4, size / 40), radius = at(options.cover) * (pitch * Math.SQRT1_2 + 1);
    for (let p = 0; p < frame.width * frame.height; p++) {
      const away = Math.hypot(p % frame.width % pitch - pitch / 2, Math.floor(p / frame.width) % pitch - pitch / 2);
      frame.data[4 * p + 3] *= Math.max(0, Math.min(1, radius - away));
    }
    return frame;
  },
});
