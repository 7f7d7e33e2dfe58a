// The metadata that options such as `-delay`, `-page` and `-set` give to images.
import type { Header } from "../../../core/frame.ts";
import type { Metadata, Rectangle, Resolution } from "../../../core/metadata.ts";
import type { Frames } from "../../../engine/frames.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { UNITS } from "../describe/facts.ts";
import type { Command } from "../options/option.ts";
import { type Geometry, parseGeometry } from "./geometry.ts";
import { ImageList } from "../image_list.ts";
import type { Settings } from "../settings.ts";
import { readChoice, readNumbers } from "./values.ts";

/** Paper sizes in points. */
const PAPERS: Readonly<Record<string, string>> = {
  a3: "842x1191",
  a4: "595x842",
  a5: "420x595",
  legal: "612x1008",
  letter: "612x792",
};

/** Reads a geometry that may begin with the name of a paper size. */
export function readPage(text: string): Geometry {
  return parseGeometry(text.replace(/^(a[345]|legal|letter)/i, (name) => PAPERS[name.toLowerCase()]));
}

/** Reads the argument of `-dispose`. */
export function readDispose(text: string): Metadata["dispose"] {
  const names = ["undefined", "none", "background", "previous"] as const;
  const name = /^[0-3]$/.test(text) ? names[Number(text)] : readChoice(text, names);
  return name === "undefined" ? undefined : name;
}

/** Reads the argument of `-units`. */
export function readUnits(text: string): Resolution["unit"] {
  const name = readChoice(text, Object.values(UNITS));
  return name === UNITS.inch ? "inch" : name === UNITS.none ? "none" : "centimetre";
}

/** Reads the argument of `-density`. */
export function readDensity(text: string): { x: number; y: number } {
  const [x = 72, y = x] = readNumbers(text, 2).values;
  return { x, y };
}

/** The seconds that a `-delay` gives a frame. With `>` it only shortens, and with `<` it only lengthens. */
export function delayOf(text: string, present = 0): number {
  const [ticks = 0, perSecond = 100] = readNumbers(text, 2).values, seconds = ticks / (perSecond > 0 ? perSecond : 100);
  return text.includes(">") ? Math.min(present, seconds) : text.includes("<") ? Math.max(present, seconds) : seconds;
}

/** The page that a `-page` gives an image. */
export function pageFrom({ width, height, x, y }: Geometry, { meta }: Header): Rectangle {
  const earlier = meta.page ?? { width: 0, height: 0, x: 0, y: 0 };
  return {
    width: Math.round(width ?? earlier.width),
    height: Math.round(height ?? width ?? earlier.height),
    x: Math.round(x ?? earlier.x),
    y: Math.round(y ?? earlier.y),
  };
}

/** The resolution that `-density` and `-units` give an image. A new unit alone converts the numbers. */
export function resolutionFrom({ density, units }: Partial<Settings>, { meta }: Header): Resolution | undefined {
  const earlier = meta.resolution, unit = units ?? earlier?.unit ?? "none";
  if (density) return { ...density, unit };
  if (!earlier) return units && { x: 72, y: 72, unit };
  const same = unit === earlier.unit || unit === "none" || earlier.unit === "none";
  const scale = same ? 1 : unit === "inch" ? 2.54 : 1 / 2.54;
  return { x: earlier.x * scale, y: earlier.y * scale, unit };
}

/** Gives the images of a list the metadata that some settings hold. */
export function applyLabels(images: Pick<ImageList, "each">, settings: Partial<Settings>): Promise<void> {
  const { delay, dispose, loop, page, density, units, label, comment } = settings;
  return images.each(async ({ clip, header, expand }) => {
    const texts = {
      ...label !== undefined && { label: await expand(label) },
      ...comment !== undefined && { comment: await expand(comment) },
    };
    return relabel(clip, {
      ...delay !== undefined && { delay: delayOf(delay, header.meta.delay) },
      ...dispose && { dispose },
      ...loop !== undefined && { loop },
      ...page && { page: pageFrom(page, header) },
      ...(density ?? units) && { resolution: resolutionFrom(settings, header) },
      ...Object.keys(texts).length > 0 && { properties: { ...header.meta.properties, ...texts } },
    });
  });
}

/** Images that have just been read, with the metadata of the current settings. */
export async function labelAsRead(command: Command, frames: Frames): Promise<Frames> {
  const list = new ImageList(command);
  list.add(frames);
  await applyLabels(list, command.settings);
  return list.frames;
}
