// `animate` and `display`: a command line of `convert` with a page in place of its output.
import { messageOf, UsageError } from "../../core/errors.ts";
import type { ViewerSetup } from "../../darkroom/shared/protocol.ts";
import { type Exhibit, Viewer } from "../../darkroom/viewer.ts";
import { statIfThere } from "../../host/files.ts";
import { system } from "../../host/system.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { helpFlags } from "../help.ts";
import { imageOf } from "../magick/image.ts";
import type { Script } from "../magick/options/option.ts";
import { fileOf, usesIn } from "../magick/parse/parts.ts";
import { interpret } from "../magick/tools/dialect.ts";
import { applyLabels } from "../magick/parse/labels.ts";
import { parseScript } from "../magick/parse/script.ts";
import { saveOptions } from "../magick/output/destinations.ts";
import { answerQuestion } from "../magick/tools/questions.ts";
import { print, say } from "../terminal.ts";
import { HOSTING_FLAGS, hostUntilDeserted, splitHosting } from "./hosting.ts";
import { OPTIONS, playbackOf, readSeconds, valueOf } from "./view_options.ts";
import { stampOf, watchFiles } from "./watch.ts";

/** An exhibit, with the files that it was made of. */
interface Made extends Exhibit {
  readonly files: readonly string[];
}

const AS_IN_BROWSERS = ["-define", "gif:background=none"];

function filesIn({ parts }: Script): string[] {
  return parts.flatMap((part) => fileOf(part) ?? []);
}

function titleOf([first, ...others]: readonly string[]): string {
  const name = first === "-" ? "Standard input" : first;
  return others.length > 0 ? `${name} and ${others.length} more` : name;
}

async function exhibitOf(words: readonly string[]): Promise<Made> {
  const dialect = { options: OPTIONS, asSeen: true, run: { onProgress: undefined } };
  const made = await interpret([...AS_IN_BROWSERS, ...words], dialect);
  const { run, command, settings } = made, { script, images } = command, heading = valueOf(script, "title", String);
  // As a setting, -delay reaches only the files after it; a player is expected to heed it wherever it stands.
  const trailing = usesIn(script.parts.slice(script.parts.findLastIndex(fileOf)));
  if (trailing.some(({ option }) => option.name === "delay")) await applyLabels(images, { delay: settings.delay });
  return {
    run,
    frames: images.frames,
    title: titleOf(filesIn(script)),
    caption: heading === undefined
      ? undefined
      : (plan, position, list) => imageOf(command, plan, position, list, settings).expand(heading),
    saving: saveOptions(command),
    files: [...new Set([...filesIn(script), ...guardOf(run).inputs])],
    [Symbol.dispose]: made[Symbol.dispose],
  };
}

/** Shows the images anew whenever one of their files has changed. */
function keepUpdated(viewer: Viewer, words: readonly string[], first: Made, seconds: number): Disposable {
  let shown = first;
  return watchFiles(() => stampOf(shown.files), seconds, async () => {
    // What was dropped on the page since then stays.
    if (viewer.exhibit !== shown) return;
    try {
      const next = await exhibitOf(words);
      await viewer.show(next, { continues: true });
      shown = next;
    } catch (error) {
      say(`marey: warning: ${messageOf(error)}; the earlier picture stays`);
    }
  });
}

/** Whether stdin is a pipe or a file. A launcher on a desktop gives the null device, which means no input. */
function hasInput(): boolean {
  return !system.stdin.isTerminal() && (system.build.os === "windows" || !statIfThere("/dev/stdin")?.isCharDevice);
}

/** Runs either tool. */
export async function view(tool: ViewerSetup["tool"], given: readonly string[]): Promise<void> {
  const { hosting, rest } = splitHosting(given), typed = await parseScript(rest, OPTIONS);
  if (typed.given.help || usesIn(typed.parts).some(({ option }) => option.name === "help")) {
    const { toolHelp } = await import("../magick/tools/help.ts");
    return print(toolHelp(tool, OPTIONS).replace(/(?=\nOptions of )/, helpFlags("The page", HOSTING_FLAGS)));
  }
  if (typed.parts.length > 0 && await answerQuestion(tool, typed)) return;
  const named = filesIn(typed), piped = named.length === 0 && hasInput();
  const words = piped ? [...rest, "-"] : rest, update = valueOf(typed, "update", readSeconds);
  if (update !== undefined && (piped || named.some((name) => /^(\w+:)?-$/.test(name)))) {
    throw new UsageError("-update: expected files to watch, got standard input");
  }
  const open = (path: string): Promise<Exhibit> => exhibitOf(["--", path]);
  using viewer = new Viewer({ tool, playback: playbackOf(tool, typed), open });
  const first = piped || named.length > 0 ? await exhibitOf(words) : undefined;
  if (first) await viewer.show(first);
  using _watch = first && update !== undefined ? keepUpdated(viewer, words, first, update) : undefined;
  await hostUntilDeserted(viewer, hosting);
}
