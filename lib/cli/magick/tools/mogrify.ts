import { FileError, UsageError } from "../../../core/errors.ts";
import type { Run } from "../../../engine/run.ts";
import { statIfThere } from "../../../host/files.ts";
import { fileName, joinPath, splitPath } from "../../../host/paths.ts";
import { system } from "../../../host/system.ts";
import { codecForWriting, codecsWith, splitPrefix } from "../../../pipeline/formats.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import { placeOf } from "../../../pipeline/guard/identity.ts";
import { Interpreter } from "../interpreter.ts";
import type { Command, Script } from "../options/option.ts";
import { writeImages } from "../output/write_images.ts";
import { spelling } from "../parse/parts.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { isSpecial } from "../output/destinations.ts";
import { type FileJob, fileJobs, forEachFile, load } from "./each_file.ts";
import { parseScript } from "../parse/script.ts";
import { writeFiles } from "../output/writing.ts";
import { answerQuestion } from "./questions.ts";

interface Job extends FileJob {
  readonly input: string;
  readonly output: string;
}

function lastValue({ options }: FileJob, name: string): string | undefined {
  return options.findLast(({ option }) => option.name === name)?.args[0];
}

/** A job with the files that it reads and writes. It fails now if the format or folder will not do. */
function planned(script: Script, job: FileJob): Job {
  const format = lastValue(job, "format"), folder = lastValue(job, "path"), codecs = codecsWith(script.catalogue);
  const bare = statIfThere(job.name) ? job.name : job.name.replace(/\[[^[]*\]$/, "");
  const input = statIfThere(bare) ? bare : splitPrefix(codecs, bare).path;
  if (folder !== undefined && !statIfThere(folder)?.isDirectory) {
    throw new FileError(`-path: the folder ${folder} does not exist`);
  }
  if (format !== undefined && format !== "txt") codecForWriting(codecs, "-format", format);
  if (input === "-") return { ...job, input, output: format === undefined ? "-" : `${format}:-` };
  const parts = splitPath(input), name = format === undefined ? fileName(input) : `${parts.stem}.${format}`;
  const path = joinPath(folder ?? parts.folder, name);
  return { ...job, input, output: /^\w{2,}:/.test(path) ? `./${path}` : path };
}

/** Tells the guard of all files before the first is touched. Each job may replace its own input, and no other. */
function declared(run: Run, jobs: Job[]): Job[] {
  const guard = guardOf(run), seen = new Set<string>();
  guard.reads(jobs.map(({ input }) => input));
  for (const { input, output } of jobs.filter(({ input }) => input !== "-")) {
    // A file that is named twice is edited twice.
    const pair = `${placeOf(input)}\0${placeOf(output)}`;
    if (!seen.has(pair)) guard.writes(output, { edits: input, source: input });
    seen.add(pair);
  }
  return jobs;
}

/** Lets work on a file wait for all earlier work on it, as when it is named twice. */
function turnTaker(): (paths: readonly string[], work: () => Promise<void>) => Promise<void> {
  const latest = new Map<string, Promise<void>>();
  return (paths, work) => {
    const keys = paths.map((path) => statIfThere(path) ? system.realPathSync(path) : path);
    const done = Promise.allSettled(keys.map((key) => latest.get(key))).then(work);
    for (const key of keys) latest.set(key, done);
    return done;
  };
}

/** `marey mogrify`. */
export async function main(words: readonly string[]): Promise<number> {
  const script = await parseScript(words);
  if (await answerQuestion("mogrify", script)) return 0;
  using run = await startCommandRun(script);
  const { jobs, trailing } = await fileJobs(run, script), inTurn = turnTaker();
  if (trailing.length > 0) {
    throw new UsageError(`${spelling(trailing[0])} acts on the files after it, and there are none`);
  }
  const edit = (command: Command, job: Job): Promise<void> =>
    inTurn([job.input, job.output], async () => {
      command.inPlace = true;
      await load(command, job);
      if (isSpecial(job.output)) await writeImages(command, command.images.frames, job.output);
      else await writeFiles(command, command.images.frames, job.output, { literal: true });
    });
  const allWell = await forEachFile(run, script, declared(run, jobs.map((job) => planned(script, job))), edit);
  return await finishRun(new Interpreter(run, script)) || Number(!allWell);
}
