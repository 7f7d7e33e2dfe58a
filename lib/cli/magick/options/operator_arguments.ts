// What the actions of several subjects need to know of their own use.
import type { Clip, Frames } from "../../../engine/frames.ts";
import type { Call } from "../option.ts";
import { type Use, usesIn } from "../script.ts";

/** Changes every image by the option's argument, with any `%[…]` in it filled in for that image. */
export function changeByArgument(
  { argument, images }: Call,
  change: (frames: Frames, text: string) => Frames,
): Promise<void> {
  if (!argument.includes("%[")) return images.map((frames) => change(frames, argument));
  // A percent sign after the escape, as in `%[fx:mean*100]%`, is the number's own.
  const escaped = argument.replace(/%(?!\[)(?![^[]*\])/g, "%%");
  return images.each(async ({ clip, expand }) => change(clip, await expand(escaped)) as Clip);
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
