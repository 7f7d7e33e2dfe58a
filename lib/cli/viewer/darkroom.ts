import { UsageError } from "../../core/errors.ts";
import { kebabCase, type Parameters } from "../../core/parameters.ts";
import { quoted } from "../../darkroom/shared/command_line.ts";
import { formOf } from "../../darkroom/studio/form.ts";
import { Studio } from "../../darkroom/studio/studio.ts";
import { checkDestination } from "../../pipeline/save/save.ts";
import { parseCommand, unfold } from "../../pipeline/command/command.ts";
import { FILE_FLAGS, PLUGIN_FLAGS, TOOL_FLAGS, TRAIL_FLAGS, VIDEO_FLAGS } from "../../pipeline/command/options.ts";
import { runJob } from "../chrono/job.ts";
import { helpFlags } from "../help.ts";
import { print, say } from "../terminal.ts";
import { HOSTING_FLAGS, hostUntilDeserted, splitHosting } from "./hosting.ts";

/** The flags that its help lists. */
export const FLAGS: Parameters = {
  output: { ...FILE_FLAGS.output, help: "The folder to export into, and the name to suggest" },
  plugin: PLUGIN_FLAGS.plugin,
  ...HOSTING_FLAGS,
  help: TOOL_FLAGS.help,
};

const HELP = "Tunes a chronophotograph by eye, in the browser.\n\nUsage: marey darkroom [INPUT…] [OPTIONS]\n" +
  "       marey darkroom PROJECT.marey|JOB.chrono [OPTIONS]\n\nWith no input, drop a clip on the page. " +
  "The options of marey chrono set the controls.\n";

/** `marey darkroom`. */
export async function main(given: readonly string[]): Promise<void> {
  const { hosting, rest } = splitHosting(given), words = await unfold(rest), command = await parseCommand(words);
  const { flags, catalogue } = command, { output } = flags.given;
  if (flags.given.help === "true") return print(HELP + helpFlags("Options", FLAGS));
  const ofVideos = Object.keys(VIDEO_FLAGS).find((name) => name in flags.given && !(name in TRAIL_FLAGS));
  if (ofVideos) {
    throw new UsageError(
      `--${kebabCase(ofVideos)}: the darkroom makes stills, and videos with --trail; use marey chrono`,
    );
  }
  if (output !== undefined && (await checkDestination(output, { plugins: [catalogue] })).path === "-") {
    throw new UsageError("--output: the darkroom exports to files, not to stdout");
  }
  const { form, settings } = await formOf(command, words.typed);
  using studio = new Studio({
    command,
    form,
    settings,
    project: words.file?.path.match(/.*\.marey$/is)?.[0],
    runJob,
    warn: (message) => say(`marey: warning: ${message}`),
    onExport: (path, words) =>
      say(`Wrote ${path}: marey chrono ${words.map((word) => quoted(word, form.shell)).join(" ")}`),
  });
  if (flags.positional.length + flags.all("pattern").length > 0) await studio.open();
  await hostUntilDeserted(studio, hosting);
}
