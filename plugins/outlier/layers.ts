import {
  type Canvas,
  type Frame,
  type ModeJob,
  type ModeResult,
  type Planes,
  type Slice,
  toSample,
} from "../../lib/plugin_api.ts";

/** Fills the foreground plane with the colours that, laid over the background by the cover, give the picture. */
export function separateForeground({ colours, cover }: Canvas, { background, foreground }: Planes, slice: Slice): void {
  for (let i = 0; i < foreground.length; i++) {
    const share = cover[Math.floor(i / slice.channels)];
    foreground[i] = toSample(share > 0 ? background[i] + (colours[i] - background[i]) / share : colours[i], slice.type);
  }
}

/** The picture, its wanted side pictures, and as layers the background and the foreground under the blend mask. */
export function assembleLayers(planes: Readonly<Record<string, Frame>>, { wanted }: ModeJob<unknown>): ModeResult {
  const { picture, background, foreground, blend } = planes;
  return {
    picture,
    pictures: Object.fromEntries(Object.entries(planes).filter(([name]) => wanted.includes(name))),
    layers: foreground && [
      { name: "Background", frame: background, x: 0, y: 0, opacity: 1 },
      { name: "Foreground", frame: foreground, mask: blend, x: 0, y: 0, opacity: 1 },
    ],
  };
}
