// Outputs whose names come from the images, as in `%[filename:base].jpg`.
import { UsageError } from "../../../core/errors.ts";
import { Clip, type Frames } from "../../../engine/frames.ts";
import { inOrder } from "../../../engine/in_order.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { toClip } from "../../../engine/spool.ts";
import { isNumbered } from "../../../host/numbering.ts";
import type { Command } from "../options/option.ts";
import { CommandRun } from "../tools/command_run.ts";
import { writeFiles } from "./writing.ts";

const ESCAPE = /%\[([^\]]*)\]/g;

/** In a name with a number, a `%` that a property brings is doubled, so that it stays a `%`. */
function nameOf(template: string, { header }: FramePlan, numbered: boolean): string {
  return template.replace(ESCAPE, (escape, key: string) => {
    const value = /^filename:/i.test(key) ? header!.meta.properties?.[key.toLowerCase()] : undefined;
    if (value !== undefined) return numbered ? value.replaceAll("%", "%%") : value;
    throw new UsageError(`${template}: ${escape} is not set; give it a value with -set filename:NAME VALUE`);
  });
}

/** Writes each image under the name that its properties give. Those of one name are written as one list. */
export async function writeByProperties(command: Command, frames: Frames, template: string): Promise<void> {
  const { run, settings } = command, { items } = await toClip(run, frames);
  const numbered = isNumbered(template.replace(ESCAPE, ""));
  const groups = Map.groupBy(items.keys(), (position) => nameOf(template, items[position], numbered));
  const write = ([name, positions]: [string, number[]]): Promise<void> =>
    writeFiles(command, new Clip(items).pick(positions), name, {
      firstNumber: numbered ? (settings.scene ?? 0) + positions[0] : undefined,
      literal: !numbered,
    });
  const sharing = run instanceof CommandRun && !run.sharesAll ? run : undefined;
  if (sharing) sharing.sharesAll = true;
  let done = 0;
  for await (const _ of inOrder(groups, run.threads + 2, write)) sharing?.progressOfFiles(++done, groups.size);
  if (sharing) sharing.sharesAll = false;
}
