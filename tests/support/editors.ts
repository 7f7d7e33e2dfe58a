import { drawFrame } from "./frames.ts";

/** Options for a process whose editors keep their profiles in a folder. GIMP takes even an empty variable for a path. */
export function profilesIn(folder, more = {}) {
  const kept = Object.entries(Deno.env.toObject()).filter(([name]) => !/^GIMP\d_/.test(name));
  const own = { XDG_CONFIG_HOME: folder.file("config"), XDG_DATA_HOME: folder.file("data") };
  return { clearEnv: true, env: { ...Object.fromEntries(kept), ...own, ...more } };
}

const RADIUS = 10;

/** Ten frames of 320 by 160. The red ball is at 30 + 28 × frame, 45; the blue one at 290 − 28 × frame, 115. */
export function twoBalls() {
  return Array.from({ length: 10 }, (_, at) =>
    drawFrame({ width: 320, height: 160 }, (x, y, channel) => {
      if (Math.hypot(x - 30 - 28 * at, y - 45) < RADIUS) return [0.9, 0.1, 0.1][channel];
      if (Math.hypot(x - 290 + 28 * at, y - 115) < RADIUS) return [0.1, 0.1, 0.9][channel];
      return 0.5 + 0.1 * Math.sin(x / 5 + 3 * Math.sin(y / 11)) * Math.cos(y / 4);
    }));
}

/** How many of each an 8-bit picture shows. */
export function ballsIn({ data, channels }) {
  const pixels = { red: 0, blue: 0 };
  for (let at = 0; at < data.length; at += channels) {
    if (Math.abs(data[at] - data[at + 2]) > 100) pixels[data[at] > data[at + 2] ? "red" : "blue"]++;
  }
  const area = Math.PI * RADIUS ** 2;
  return { red: Math.round(pixels.red / area), blue: Math.round(pixels.blue / area) };
}
