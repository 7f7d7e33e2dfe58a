// The outputs that are no picture files: `null:`, `info:`, `txt:`, `inline:`, `mpr:` and `|command`.
import { toBase64 } from "../../../core/byte_text.ts";
import type { Frames } from "../../../engine/frames.ts";
import { mapFrames, readFrames } from "../../../engine/map.ts";
import { withStep } from "../../../engine/plan.ts";
import { doNothing } from "../../../engine/run.ts";
import { hold } from "../../../engine/spool.ts";
import { writeAllSync } from "../../../host/files.ts";
import { createOutput } from "../../../host/output.ts";
import { system } from "../../../host/system.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import { clearProgress } from "../../terminal.ts";
import { describable, describe, eachSubject } from "../describe/describe.ts";
import type { Command } from "../options/option.ts";
import { atSetDepth } from "./histogram.ts";
import { sceneCounter } from "./scenes.ts";
import { encodeAs } from "./writing.ts";

type Writer = (command: Command, frames: Frames, target: string) => Promise<void>;

/** Writes texts to a file, to stdout for `-` or no name, or to stderr for `fd:2`. */
async function writeTexts(target: string, texts: AsyncIterable<string> | Iterable<string>): Promise<void> {
  using output = target === "fd:2" ? undefined : createOutput(/^(|fd:1)$/.test(target) ? "-" : target);
  const encoder = new TextEncoder();
  for await (const text of texts) {
    clearProgress();
    if (output) await output.write(encoder.encode(text));
    else writeAllSync(system.stderr, encoder.encode(text));
  }
  output?.commit();
}

/** The same images, each with the number that a file of it would get. */
function numbered(frames: Frames, first: number | undefined): Frames {
  const next = sceneCounter(frames, first);
  return frames.mapPlans((plan) => {
    const index = next(plan);
    return first === undefined && index === 0 ? plan : withStep(plan, relabel.definition, { index });
  });
}

async function* enumerations(command: Command, frames: Frames): AsyncGenerator<string> {
  const { enumeration } = await import("../parse/enumeration.ts");
  for await (const frame of readFrames(command.run, atSetDepth(command, frames))) {
    yield* enumeration(frame, command.settings.precision);
  }
}

const WRITERS: Readonly<Record<string, Writer>> = {
  async null({ run }, frames): Promise<void> {
    // The work is done all the same, so that damage shows and a pipe is drained.
    for await (const _ of mapFrames(run, frames, doNothing, undefined));
  },
  async info(command, frames, target): Promise<void> {
    guardOf(command.run).check(target || "-");
    const list = numbered(await describable(command, frames), command.settings.scene);
    await writeTexts(target, eachSubject(command, list, describe));
  },
  async txt(command, frames, target): Promise<void> {
    guardOf(command.run).check(target || "-", /\.txt$/i.test(target));
    await writeTexts(target, enumerations(command, frames));
  },
  async inline(command, frames, target): Promise<void> {
    const { bytes, format } = await encodeAs(command, frames, target || "-");
    const path = target.replace(/^\w{2,}:/, "");
    guardOf(command.run).check(path || "-");
    await writeTexts(path, [`data:image/${format};base64,${toBase64(bytes)}`]);
  },
  async mpr({ registers, run }, frames, target): Promise<void> {
    registers.set(target, await hold(run, frames));
  },
};

/** Writes to a name of one of these kinds. A file whose name ends in `.txt` is a `txt:`. */
export async function writeSpecial(command: Command, frames: Frames, name: string): Promise<void> {
  if (/^(\w+:)?\|/.test(name)) return await (await import("../input/pipes.ts")).writeToCommand(command, frames, name);
  const [, kind = "txt", target = name] = /^(\w{2,}):(.*)$/s.exec(name) ?? [];
  await WRITERS[kind.toLowerCase()](command, frames, target);
}
