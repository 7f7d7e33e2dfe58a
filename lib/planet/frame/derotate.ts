import type { Frame } from "../../core/frame.ts";
import { clamp } from "../../core/numbers.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { remap } from "../../operators/geometry/warp.ts";
import * as option from "../../operators/option.ts";
import { requirePlanet } from "./centre.ts";
import { debayer } from "./debayer.ts";
import { PLANET_SEARCH, type PlanetSearch } from "./locate.ts";

/** How far {@linkcode derotate} turns the globe. */
export interface DerotateOptions extends PlanetSearch {
  /** Degrees of longitude. Positive ones move the features to the left. */
  readonly degrees: number;
}

/** Turns a planet about its axis, which must be upright. What comes round the limb is drawn from the limb. */
export const derotate: OperatorFunction<DerotateOptions> = defineOperator<DerotateOptions>({
  name: "derotate",
  home: "marey:planet",
  summary: "turn a planet about its upright axis",
  parameters: option.declare<DerotateOptions>({
    degrees: option.anyNumber("Degrees of longitude; positive ones move the features to the left", { required: true }),
    ...PLANET_SEARCH,
  }),
  header: (header) => debayer.definition.header!(header, {}),
  apply(given, options): Frame {
    const frame = debayer(given);
    const { width, height } = frame, disk = requirePlanet(frame, options), turn = options.degrees * Math.PI / 180;
    const sourceX = new Float32Array(width * height), sourceY = new Float32Array(width * height);
    for (let y = 0, i = 0; y < height; y++) {
      const half = disk.radiusX * Math.sqrt(Math.max(0, 1 - ((y - disk.y) / disk.radiusY) ** 2));
      sourceY.fill(y, i, i + width);
      for (let x = 0; x < width; x++, i++) {
        const onDisk = Math.abs(x - disk.x) < half;
        const longitude = onDisk ? clamp(Math.asin((x - disk.x) / half) + turn, -Math.PI / 2, Math.PI / 2) : 0;
        sourceX[i] = onDisk ? disk.x + half * Math.sin(longitude) : x;
      }
    }
    return remap(frame, sourceX, sourceY, { width, height, filter: "bicubic", outside: "edge" });
  },
});
