// What `mogrify` and `identify` share: every file is a command of its own, and a bad one does not stop the rest.
import { blame, explainPermission, MareyError, PermissionError, UsageError } from "../../../core/errors.ts";
import { inOrder } from "../../../engine/in_order.ts";
import { statIfThere } from "../../../host/files.ts";
import { codecsWith } from "../../../pipeline/formats.ts";
import { filesNamed } from "../../../pipeline/open/names.ts";
import { print, say } from "../../terminal.ts";
import { Interpreter } from "../interpreter.ts";
import type { Command, Script, Use } from "../options/option.ts";
import { fileOf } from "../parse/parts.ts";
import type { CommandRun } from "./command_run.ts";
import { readImages } from "../input/reading.ts";

/** A file, with the options that stand before it. */
export interface FileJob {
  readonly name: string;
  readonly options: readonly Use[];
  /** Whether the name came from a list or a pattern. */
  readonly indirect: boolean;
}

/** The files of a list, a folder or a pattern. Any other name stands for itself, and is judged when it is read. */
async function namesOf(script: Script, name: string, levels: number): Promise<string[]> {
  const found = statIfThere(name);
  if (!found && name.startsWith("@") && levels > 0) {
    const listed = await (await import("../parse/name_lists.ts")).namesIn(name);
    return (await Promise.all(listed.map((one) => namesOf(script, one, one === name ? 0 : levels - 1)))).flat();
  }
  if (found && !found.isDirectory) return [name];
  const [, base, modifier = ""] = /^(.+?)(\[[-+\d,x%!<>^@. ]+\])?$/s.exec(name) ?? [, name];
  try {
    const files = filesNamed(base!, codecsWith(script.catalogue), () => {});
    return files[0].found ? files.map(({ format, path }) => `${format ? `${format}:` : ""}${path}${modifier}`) : [name];
  } catch {
    return [name];
  }
}

/** The files of a command line, and the options after the last of them. */
export async function fileJobs(run: CommandRun, script: Script): Promise<{ jobs: FileJob[]; trailing: Use[] }> {
  const jobs: FileJob[] = [];
  let options: Use[] = [];
  for (const part of script.parts) {
    if (typeof part === "string") throw new UsageError("parentheses need a list of images; use convert");
    const typed = fileOf(part);
    if (typed === undefined) options = [...options, part as Use];
    for (const name of typed === undefined ? [] : await namesOf(script, typed, run.limits.nesting)) {
      jobs.push({ name, options, indirect: name !== typed });
    }
  }
  if (jobs.length === 0) throw new UsageError("expected the name of a file, got only options");
  return { jobs, trailing: options.slice(jobs.at(-1)!.options.length) };
}

/** Reads a job's file into a command, and applies its options. */
export async function load(command: Command, { name, options, indirect }: FileJob): Promise<void> {
  await command.perform(options);
  command.images.add(await readImages(command, name, indirect));
  await command.perform([]);
}

/** Whether an error is one that every other file would meet too. */
function stopsAll(error: unknown): boolean {
  return !(error instanceof MareyError) || error instanceof PermissionError ||
    (error instanceof UsageError && /^[-+]/.test(error.subject ?? ""));
}

/** Works on some files at once, and tells of each in order: `work` may hand over text for stdout. Returns whether all went well. */
export async function forEachFile<Job extends FileJob>(
  run: CommandRun,
  script: Script,
  jobs: readonly Job[],
  work: (command: Command, job: Job, tell: (text: string) => void) => Promise<void>,
): Promise<boolean> {
  const attempt = async (job: Job): Promise<{ text: string; failure?: MareyError }> => {
    let text = "";
    try {
      await work(
        new Interpreter(run, { ...script, parts: job.options }),
        job,
        jobs.length > 1 ? (more) => text += more : print,
      );
      return { text };
    } catch (thrown) {
      const error = explainPermission(thrown);
      if (stopsAll(error) || run.signal.aborted) throw error;
      const failure = error as MareyError;
      return { text, failure: failure.message.includes(job.name) ? failure : blame(failure, job.name) as MareyError };
    }
  };
  let done = 0, allWell = true;
  // What comes through a pipe can be handed to a worker only once.
  run.sharesAll = jobs.length > 1 &&
    !jobs.some(({ name }) => /(^|:)-(\[|$)/.test(name) || statIfThere(name)?.isFile === false);
  for await (const { text, failure } of inOrder(jobs, run.threads === 1 ? 1 : run.threads + 2, attempt)) {
    if (text) print(text);
    if (failure) say(`marey: ${failure.message}`);
    allWell &&= !failure;
    run.progressOfFiles(++done, jobs.length);
  }
  return allWell;
}
