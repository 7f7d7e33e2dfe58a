import type { Frame } from "../../../core/frame.ts";
import { toFrames } from "../../../engine/frames.ts";
import { writeAllSync } from "../../../host/files.ts";
import { system } from "../../../host/system.ts";
import { reportFailure } from "../../failure.ts";
import { clearProgress } from "../../terminal.ts";
import { Interpreter } from "../interpreter.ts";
import type { Script } from "../options/option.ts";
import { writeImages } from "../output/write_images.ts";
import { fileOf } from "../parse/parts.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { differencePicture, measure, pairOf } from "../options/comparing.ts";
import { numberText } from "../describe/numbers.ts";
import { parseScript, splitOutput } from "../parse/script.ts";
import type { Settings } from "../settings.ts";
import { QUANTUM } from "../parse/values.ts";
import { checkOutput } from "../output/writing.ts";
import { answerQuestion } from "./questions.ts";

/** The metrics that are printed in levels, then as a share of white. */
const IN_LEVELS = /^(mae|mse|rmse|pae|fuzz)$/;

/** A mean error below this counts as none. */
const NEGLIGIBLE = 1e-6;

function valueText(value: number, { metric = "", precision }: Settings): string {
  const text = numberText(value, precision);
  return IN_LEVELS.test(metric) ? `${numberText(value * QUANTUM, precision)} (${text})` : text;
}

/** The total error in levels, then the mean squared and the peak error. */
function errorsPerPixel(pair: [Frame, Frame], settings: Settings): string {
  const [mean, squared, peak] = ["mae", "mse", "pae"].map((metric) => measure(pair, settings, metric).value);
  const pixels = Math.max(pair[0].width, pair[1].width) * Math.max(pair[0].height, pair[1].height);
  const text = (value: number): string => numberText(value, settings.precision);
  return `${text(mean * 3 * pixels * QUANTUM)} (${text(squared)}, ${text(peak)})`;
}

function byChannel(pair: [Frame, Frame], settings: Settings): string {
  const every = { red: true, green: true, blue: true, alpha: true, black: false, sync: false };
  const { value, channels } = measure(pair, { ...settings, channel: every });
  const lines = Object.entries({ ...channels, all: value })
    .map(([name, one]) => `    ${name === "grey" ? "gray" : name}: ${valueText(one, settings)}\n`);
  return `Image: ${pair[0].meta.name}\n  Channel distortion: ${settings.metric!.toUpperCase()}\n${lines.join("")}`;
}

function reportOf(pair: [Frame, Frame], settings: Settings, value: number): string {
  if (settings.metric === undefined) return "";
  if (settings.metric === "mepp") return errorsPerPixel(pair, settings);
  if (settings.verbose) return byChannel(pair, settings);
  return valueText(value, settings) + (system.stderr.isTerminal() ? "\n" : "");
}

/** With no more than two names, the last is an input, and must not be overwritten. */
function namesNoOutput({ parts }: Script): boolean {
  const names = parts.flatMap((part) => fileOf(part) ?? []);
  return names.length <= 2 && !/^(null|info):/.test(names.at(-1) ?? "") && !parts.includes("(");
}

async function compareFiles(words: readonly string[]): Promise<number> {
  const whole = await parseScript(words);
  if (await answerQuestion("compare", whole)) return 0;
  const { script, output } = namesNoOutput(whole) ? { script: whole, output: "null:" } : splitOutput(whole);
  using run = await startCommandRun(script);
  const command = new Interpreter(run, script);
  await checkOutput(command, output);
  await command.perform(script.parts);
  const pair = await pairOf(command), { settings } = command, { value } = measure(pair, settings);
  clearProgress();
  writeAllSync(system.stderr, new TextEncoder().encode(reportOf(pair, settings, value)));
  if (output !== "null:") await writeImages(command, toFrames([differencePicture(pair, settings, value)]), output);
  const isDistance = !/^(psnr|ncc|ssim|dssim)$/.test(settings.metric ?? "");
  const differs = isDistance ? value > NEGLIGIBLE : measure(pair, settings, "ae").value > 0;
  return await finishRun(command) ? 2 : Number(differs);
}

/** `marey compare`. It exits with 0 for images that agree, 1 for those that differ, and 2 for any failure. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    return await compareFiles(words);
  } catch (error) {
    reportFailure(error, words.includes("--debug"));
    return 2;
  }
}
