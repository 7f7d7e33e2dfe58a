// `marey import` is `marey convert` with the input x:WINDOW.
import { Interpreter } from "../magick/interpreter.ts";
import { writeImages } from "../magick/output/write_images.ts";
import { usesIn } from "../magick/parse/parts.ts";
import { finishRun, startCommandRun } from "../magick/tools/command_run.ts";
import type { Option, Part, Use } from "../magick/options/option.ts";
import { SCREEN_OPTIONS, screenOption } from "../magick/options/screen.ts";
import { parseScript, splitOutput } from "../magick/parse/script.ts";
import { readNumber } from "../magick/parse/values.ts";
import { checkOutput } from "../magick/output/writing.ts";
import { answerQuestion } from "../magick/tools/questions.ts";

/** The options that steer the capture, wherever they stand. */
export const OPTIONS: readonly Option[] = [
  { name: "window", kind: "setting", minus: "ID", help: "root, an id or a title; without it, click or drag" },
  screenOption("frame", "", "Include the window manager's frame"),
  screenOption("border", "", "Include the window's own border"),
  ...SCREEN_OPTIONS,
];

function lastArgument(uses: readonly Use[], name: string): string | undefined {
  return uses.findLast(({ option }) => option.name === name)?.args[0];
}

/** The capture comes before any other image. Operators in front of it wait for it. */
function withCapture(parts: readonly Part[], window: string): Part[] {
  const steering = usesIn(parts).filter(({ option }) => OPTIONS.includes(option));
  const rest = parts.filter((part) => !steering.includes(part as Use));
  const firstImage = rest.findIndex((part) => usesIn([part]).length === 0);
  return [...steering, ...rest.toSpliced(firstImage < 0 ? rest.length : firstImage, 0, { file: `x:${window}` })];
}

/** `marey import`. */
export async function main(words: readonly string[]): Promise<number> {
  const whole = await parseScript(words, OPTIONS);
  if (await answerQuestion("import", whole, OPTIONS)) return 0;
  const { script, output } = splitOutput(whole), uses = usesIn(script.parts);
  // A single picture has no use for an animation's delay, so there it keeps its old meaning of a pause.
  const delay = Number(lastArgument(uses, "snaps") ?? 1) === 1 ? lastArgument(uses, "delay") : undefined;
  using run = await startCommandRun(script);
  const command = new Interpreter(run, script);
  command.set({ defines: { "x:silent": "false", ...delay && { "x:pause": String(readNumber(delay, 0)) } } });
  await checkOutput(command, output);
  await command.perform(withCapture(script.parts, lastArgument(uses, "window") ?? ""));
  await writeImages(command, command.images.frames, output);
  return await finishRun(command);
}
