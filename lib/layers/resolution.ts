import type { Resolution } from "../core/metadata.ts";

/** Pixels per inch, which is all that PSD and OpenRaster know. A bare ratio has none. */
export function perInch(resolution: Resolution | undefined): Resolution | undefined {
  if (!resolution || resolution.unit === "none") return undefined;
  const scale = resolution.unit === "centimetre" ? 2.54 : 1;
  return { x: resolution.x * scale, y: resolution.y * scale, unit: "inch" };
}
