import { hasReaderLeft } from "../../terminal.ts";
import { Interpreter } from "../interpreter.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { describable, describe, eachSubject } from "../describe/describe.ts";
import { fileJobs, forEachFile, load } from "./each_file.ts";
import { parseScript } from "../parse/script.ts";
import { checkSoundness } from "../parse/soundness.ts";
import { answerQuestion } from "./questions.ts";

/** `marey identify`. */
export async function main(words: readonly string[]): Promise<number> {
  const script = await parseScript(words);
  if (await answerQuestion("identify", script)) return 0;
  using run = await startCommandRun(script);
  const { jobs, trailing } = await fileJobs(run, script);
  const all = jobs.map((job) => ({ ...job, options: [...job.options, ...trailing] }));
  const allWell = await forEachFile(run, script, all, async (command, job, tell) => {
    command.announces = false;
    command.byNumber = true;
    await load(command, job);
    const { format, verbose } = command.settings, list = await describable(command, command.images.frames);
    // A -format is for scripts, which want their answer at once; -verbose reads the pixels anyway.
    const fully = command.has("regard-warnings"),
      checks = !command.has("ping") && (fully || (format === undefined && !verbose));
    const texts = eachSubject(command, list, async (subject) => {
      if (checks) await checkSoundness(run, subject.image.clip.items[0], fully);
      return await describe(subject);
    });
    for await (const text of texts) {
      tell(text);
      // A stream may have no end.
      if (list.length === undefined && hasReaderLeft()) break;
    }
  });
  return await finishRun(new Interpreter(run, script)) || Number(!allWell);
}
