// The outputs that are no picture files: `null:`, `info:`, `txt:`, `histogram:`, `inline:`, `mpr:` and `|command`.
import { createFrame, type Frame } from "../../../core/frame.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import { Frames } from "../../../engine/frames.ts";
import { mapFrames, readFrames } from "../../../engine/map.ts";
import { planOfFrame, withStep } from "../../../engine/plan.ts";
import { doNothing } from "../../../engine/run.ts";
import { hold } from "../../../engine/spool.ts";
import { writeAllSync } from "../../../host/files.ts";
import { createOutput } from "../../../host/output.ts";
import { setDepth } from "../../../operators/lists/depth.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { clearProgress } from "../../terminal.ts";
import type { Command } from "../command.ts";
import { describable, describe, eachSubject } from "../describe/describe.ts";
import { sceneCounter } from "./scenes.ts";
import { encodeAs, writeImages } from "./writing.ts";

type Writer = (command: Command, frames: Frames, target: string) => Promise<void>;

const HISTOGRAM_SIZE = { width: 256, height: 200 };

/** Writes texts to a file, to stdout for `-` or no name, or to stderr for `fd:2`. */
async function writeTexts(target: string, texts: AsyncIterable<string> | Iterable<string>): Promise<void> {
  using output = target === "fd:2" ? undefined : createOutput(/^(|fd:1)$/.test(target) ? "-" : target);
  const encoder = new TextEncoder();
  for await (const text of texts) {
    clearProgress();
    if (output) await output.write(encoder.encode(text));
    else writeAllSync(Deno.stderr, encoder.encode(text));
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

/** Text has room for all the bits that were computed, so only a `-depth` rounds them. */
function atSetDepth({ settings: { depth } }: Command, frames: Frames): Frames {
  return depth === undefined ? frames : setDepth(frames, { depth });
}

async function* enumerations(command: Command, frames: Frames): AsyncGenerator<string> {
  const { enumeration } = await import("../parse/enumeration.ts");
  for await (const frame of readFrames(command.run, atSetDepth(command, frames))) {
    yield* enumeration(frame, command.settings.precision);
  }
}

/** A bar for each level of red, green and blue, with the list of colours as its comment. */
async function histogramOf(frame: Frame, digits: number): Promise<Frame> {
  const { levelCounts } = await import("../describe/census.ts"), { width, height } = HISTOGRAM_SIZE;
  const comment = (await import("../describe/pixel_facts.ts")).histogramText(frame, digits);
  const { name, format } = frame.meta, bytes = convertFrame(frame, { channels: 3, type: "u8" });
  const chart = createFrame({ width, height, channels: 3, type: "u8" }, { name, format, properties: { comment } });
  const counts = [0, 1, 2].map((channel) => levelCounts(bytes, channel));
  const most = Math.max(...counts.flatMap((levels) => [...levels]));
  for (const [channel, levels] of counts.entries()) {
    for (const [x, count] of levels.entries()) {
      const top = Math.max(0, Math.ceil(height * (1 - count / most) - 0.5));
      for (let y = top; y < height; y++) chart.data[3 * (y * width + x) + channel] = 255;
    }
  }
  return chart;
}

const WRITERS: Readonly<Record<string, Writer>> = {
  async null({ run }, frames): Promise<void> {
    // The work is done all the same, so that damage shows and a pipe is drained.
    for await (const _ of mapFrames(run, frames, doNothing, undefined));
  },
  async info(command, frames, target): Promise<void> {
    const list = numbered(await describable(command, frames), command.settings.scene);
    await writeTexts(target, eachSubject(command, list, describe));
  },
  txt: (command, frames, target) => writeTexts(target, enumerations(command, frames)),
  async histogram(command, frames, target): Promise<void> {
    const { precision } = command.settings;
    const charts = new Frames(
      async function* (run) {
        for await (const frame of readFrames(run, atSetDepth(command, frames))) {
          yield planOfFrame(await histogramOf(frame, precision));
        }
      },
      {},
      frames.length,
    );
    await writeImages(command, charts, target || "-");
  },
  async inline(command, frames, target): Promise<void> {
    const { bytes, format } = await encodeAs(command, frames, target || "-");
    await writeTexts(target.replace(/^\w{2,}:/, ""), [`data:image/${format};base64,${bytes.toBase64()}`]);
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
