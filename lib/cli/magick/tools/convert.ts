import { UsageError } from "../../../core/errors.ts";
import { Interpreter } from "../interpreter.ts";
import { writeImages } from "../output/write_images.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { parseScript, splitOutput } from "../parse/script.ts";
import { checkOutput } from "../output/writing.ts";
import { answerQuestion } from "./questions.ts";

/** `marey convert`. */
export async function main(words: readonly string[]): Promise<number> {
  const whole = await parseScript(words);
  if (await answerQuestion("convert", whole)) return 0;
  const { script, output } = splitOutput(whole);
  using run = await startCommandRun(script);
  const command = new Interpreter(run, script);
  await checkOutput(command, output);
  await command.perform(script.parts);
  if (command.images.isEmpty && output !== "null:") {
    throw new UsageError(`there is no image to write to ${output}; name an input before it`);
  }
  await writeImages(command, command.images.frames, output);
  return await finishRun(command);
}
