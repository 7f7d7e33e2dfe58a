import { blame, UsageError } from "../../../core/errors.ts";
import { statIfThere } from "../../../host/files.ts";
import { parseXml } from "../../../host/xml.ts";
import { Interpreter } from "../interpreter.ts";
import { fileOf, usesIn } from "../parse/parts.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { checkScript, runElement } from "../msl/script.ts";
import { Stage } from "../msl/stage.ts";
import type { Option } from "../options/option.ts";
import { parseScript } from "../parse/script.ts";
import { textOf } from "../input/text_files.ts";
import { answerQuestion } from "./questions.ts";

/** The options that keep their usual meaning. Any other word with a sign is a key. */
const USUAL = /^.(help|version|list|limit|verbose|quiet|monitor|regard-warnings|debug|log|seed)$/i;

function keysAmong(words: readonly string[]): Option[] {
  return words.filter((word) => /^[-+][a-z]/i.test(word) && !USUAL.test(word))
    .map((word) => ({ name: word.slice(1), kind: "ignored", minus: "VALUE", plus: "", help: "A key of the script" }));
}

/** `marey conjure`. */
export async function main(words: readonly string[]): Promise<number> {
  const keys = keysAmong(words),
    { parts, given: { allowPipes: _, ...given }, catalogue } = await parseScript(words, keys);
  const usual = usesIn(parts).filter(({ option }) => !keys.includes(option));
  if (await answerQuestion("conjure", { parts, given, catalogue })) return 0;
  if (fileOf(parts.at(-1)) === undefined) throw new UsageError("expected the name of a script at the end");
  const script = { parts: usual, given, catalogue }, variables = new Map<string, string>();
  using run = await startCommandRun(script);
  let code = 0;
  for (const part of parts) {
    const [use] = usesIn([part]), name = fileOf(part);
    if (use?.plus) variables.delete(use.option.name.toLowerCase());
    else if (use) variables.set(use.option.name.toLowerCase(), use.args[0] ?? "true");
    if (name === undefined) continue;
    const path = statIfThere(name) ? name : name.replace(/^msl:/i, ""), command = new Interpreter(run, script);
    const root = await parseXml(await textOf(`@${path}`), run.limits).catch((error) => {
      throw blame(error, path);
    });
    checkScript(root, path);
    await command.perform(usual);
    await runElement(new Stage(command, variables), root, path);
    code = await finishRun(command);
  }
  return code;
}
