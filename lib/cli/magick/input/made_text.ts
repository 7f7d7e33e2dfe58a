// `label:` and `caption:`.
import type { Frame } from "../../../core/frame.ts";
import { toFrames } from "../../../engine/frames.ts";
import { planOfFrame } from "../../../engine/plan.ts";
import { solidFrame } from "../../../operators/drawing/made/blank.ts";
import { pointSizeFor, textFrame } from "../../../operators/drawing/made/text.ts";
import { imageOf } from "../image.ts";
import { textStyleFrom, warnOfMissing } from "../options/drawing_style.ts";
import type { Command } from "../options/option.ts";
import { textOf } from "./text_files.ts";

/** A file's text is taken as it is. Escapes in a typed one describe an image that is still empty. */
async function wording(command: Command, argument: string): Promise<string> {
  if (argument.startsWith("@")) return await textOf(argument);
  const empty = solidFrame({ width: 1, height: 1, type: "u16" });
  return await imageOf(command, planOfFrame(empty), 0, toFrames([empty]), command.settings).expand(
    argument.trimStart(),
  );
}

/** The picture of a text, on one line for each of its own, or with `wrap` broken to fit the `-size`. */
export async function makeText(command: Command, argument: string, wrap: boolean): Promise<Frame> {
  const { size, background } = command.settings,
    text = await wording(command, argument),
    style = await textStyleFrom(command);
  const [width, height] = [size?.width, size?.height].map((side) => Math.round(side ?? 0) || undefined);
  // In ImageMagick, a label with just one side grows to that, whatever the -pointsize.
  const wanted = !wrap && (width === undefined) !== (height === undefined) ? undefined : style.pointSize;
  warnOfMissing(command, text, style.font);
  const options = { ...style, text, width, height, background, wrap, type: "u16", limits: command.run.limits } as const;
  const pointSize = pointSizeFor({ ...options, pointSize: wanted }), kind = wrap ? "caption" : "label";
  const properties = { [kind]: text, [`${kind}:pointsize`]: `${pointSize}` };
  return { ...textFrame({ ...options, pointSize }), meta: { properties } };
}
