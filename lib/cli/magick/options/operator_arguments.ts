// What operators' actions make of their arguments, and of their place on the command line.
import type { Header } from "../../../core/frame.ts";
import type { Size } from "../../../core/geometry.ts";
import type { Clip, Frames } from "../../../engine/frames.ts";
import { type Geometry, parseGeometry } from "../parse/geometry.ts";
import { usesIn } from "../parse/parts.ts";
import type { Call, Image, Use } from "./option.ts";

/** Changes every image by the option's argument, with any `%[…]` in it filled in for that image. */
export function changeByArgument(call: Call, change: (frames: Frames, text: string) => Frames): Promise<void> {
  const { argument, images } = call;
  return argument.includes("%[") ? changeEach(call, change) : images.map((frames) => change(frames, argument));
}

/** The same, for a change that needs each image's header. */
export function changeEach(
  { argument, images }: Call,
  change: (frames: Frames, text: string, header: Header) => Frames,
): Promise<void> {
  // A percent sign after the escape, as in `%[fx:mean*100]%`, is the number's own.
  const escaped = argument.replace(/%(?!\[)(?![^[]*\])/g, "%%");
  return images.each(async ({ clip, header, expand }) => change(clip, await expand(escaped), header) as Clip);
}

/** The options that follow this one on the command line. */
export function laterUses({ command, args }: Call): readonly Use[] {
  const uses = usesIn(command.script.parts);
  return uses.slice(uses.findIndex((use) => use.args === args) + 1);
}

/** A seed from `-seed` that differs for each option and each image. */
export function seedFor(call: Call, index = 0): number {
  return Math.imul(call.settings.seed ?? 0, 0x2545f491) + Math.imul(laterUses(call).length, 0x1000193) + index | 0;
}

/** The option's geometry for one image. A ratio such as `16:9` stands for the largest such rectangle in it. */
export async function geometryFor(argument: string, { header, expand }: Image): Promise<Geometry> {
  const text = argument.includes("%[") ? await expand(argument) : argument;
  const [, across, down, offset] = /^([\d.]+):([\d.]+)(.*)$/.exec(text) ?? [];
  if (across === undefined) return parseGeometry(text);
  const ratio = Number(across) / Number(down), { width, height } = header;
  const sides = [Math.min(width, height * ratio), Math.min(height, width / ratio)].map(Math.round);
  return parseGeometry(sides.join("x") + (offset || "+0+0"));
}

/** Columns and rows, where a side that is left out or 0 means none. */
export function thicknessOf({ width, height, cross, percent }: Geometry, within: Size): Size {
  const across = width ?? (percent ? height : 0) ?? 0, down = height ?? (percent || !cross ? across : 0);
  const side = (given: number, whole: number): number => Math.floor((percent ? given * whole / 100 : given) + 0.5);
  return { width: side(across, within.width), height: side(down, within.height) };
}

/** The same, where a single number means columns alone. */
export function sidesOf(geometry: Geometry, within: Size): Size {
  return thicknessOf({ ...geometry, cross: true }, within);
}
