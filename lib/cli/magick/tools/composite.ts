import { UsageError } from "../../../core/errors.ts";
import { Clip } from "../../../engine/frames.ts";
import { Interpreter } from "../interpreter.ts";
import { writeImages } from "../output/write_images.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import type { Option } from "../options/option.ts";
import { layOver } from "../options/composing_actions.ts";
import { parseScript, splitOutput } from "../parse/script.ts";
import { checkOutput } from "../output/writing.ts";
import { answerQuestion } from "./questions.ts";

/** The options that mean something else here. */
export const OPTIONS: readonly Option[] = [
  { name: "tile", kind: "setting", minus: "", plus: "", help: "Repeat the overlay over the whole base" },
];

/** `marey composite`. */
export async function main(words: readonly string[]): Promise<number> {
  const whole = await parseScript(words, OPTIONS);
  if (await answerQuestion("composite", whole, OPTIONS)) return 0;
  const { script, output } = splitOutput(whole);
  using run = await startCommandRun(script);
  const command = new Interpreter(run, script), { images } = command;
  await checkOutput(command, output);
  await command.perform(script.parts);
  const { items } = await images.all(), [overlay, base, mask] = items;
  if (!base) {
    throw new UsageError(`expected an overlay and a base before ${output}, got ${items.length ? "one" : "no"} image`);
  }
  images.replace(new Clip([base, overlay, ...mask ? [mask] : [], ...items.slice(3)]));
  await layOver({ images, settings: command.settings, run }, command.has("tile"));
  await writeImages(command, images.frames, output);
  return await finishRun(command);
}
