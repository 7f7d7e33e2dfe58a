// Images as text: the line of `identify`, its `-verbose` page, or a `-format`.
import { Clip, type Frames } from "../../../engine/frames.ts";
import { inOrder } from "../../../engine/in_order.ts";
import { toClip } from "../../../engine/spool.ts";
import { harmless, say } from "../../terminal.ts";
import { imageOf } from "../image.ts";
import type { Command } from "../options/option.ts";
import type { Subject } from "./facts.ts";
import { summaryOf } from "./summary.ts";
import { expandEscapes } from "./escapes.ts";
import { needsWholeList, withHeaders } from "../image_list.ts";

/** What `tell` makes of each image, in order. A few are worked on at once. */
export function eachSubject<Told>(
  command: Command,
  list: Frames,
  tell: (subject: Subject) => Promise<Told>,
): AsyncGenerator<Told, void> {
  const { run, settings } = command;
  return inOrder(
    withHeaders(run, list),
    run.threads,
    (plan, index) => tell({ image: imageOf(command, plan, index, list, settings), list, settings, run }),
  );
}

/** One image's description, of the kind that the settings ask for. */
export async function describe(subject: Subject): Promise<string> {
  const { format, verbose } = subject.settings;
  if (format !== undefined) return await expandEscapes(format.trimStart(), subject);
  return harmless(verbose ? await (await import("./verbose.ts")).verboseOf(subject) : summaryOf(subject));
}

/** The list in the form that its descriptions need: a stream stays one unless an escape looks at all of it. */
export async function describable({ run, settings }: Command, frames: Frames): Promise<Frames> {
  return needsWholeList(settings.format ?? "") ? await toClip(run, frames) : frames;
}

/** Tells on stderr of images that are read, or written under a name. It never uses up a stream. */
export async function announce(command: Command, frames: Frames, output?: string): Promise<void> {
  if (!(frames instanceof Clip) || frames.items.some(({ header }) => !header)) return;
  for await (const line of eachSubject(command, frames, (subject) => Promise.resolve(summaryOf(subject)))) {
    say(output === undefined ? line.trimEnd() : line.trimEnd().replace(/(?= [A-Z0-9]+ \d+x\d+ )/, () => `=>${output}`));
  }
}
