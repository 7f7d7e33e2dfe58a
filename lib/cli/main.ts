import { UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { VERSION } from "../core/version.ts";
import { cleanUpNow } from "../host/cleanup.ts";
import { statIfThere } from "../host/files.ts";
import { type Signal, system } from "../host/system.ts";
import { reportFailure } from "./failure.ts";
import { clearProgress, print } from "./terminal.ts";
import { TOOLS } from "./tools.ts";

/** The exit codes that shells give a process which these signals end. */
const SIGNAL_CODES: Partial<Record<Signal, number>> = system.build.os === "windows"
  ? { SIGINT: 130, SIGBREAK: 131 }
  : { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

async function overview(): Promise<string> {
  const [{ helpList }, { SUMMARIES }] = await Promise.all([import("./help.ts"), import("./summaries.ts")]);
  return `marey ${VERSION} turns a sequence of frames into one picture.\n\n` +
    "Usage: marey [TOOL] ARGUMENTS…\n" +
    helpList("Tools", Object.entries(SUMMARIES)) +
    "\nTry: marey chrono demo: -o demo.jpg\nEach tool has --help.\n";
}

async function chooseTool(words: readonly string[]): Promise<{ tool: string; rest: readonly string[] }> {
  if (Object.hasOwn(TOOLS, words[0])) return { tool: words[0], rest: words.slice(1) };
  const { SUMMARIES } = await import("./summaries.ts");
  const hint = /^[a-z]+$/i.test(words[0]) && didYouMean(words[0], Object.keys(SUMMARIES));
  if (hint && !statIfThere(words[0])) throw new UsageError(`there is no tool or file ${words[0]}${hint}`);
  const isChronoPhoto = /\.(chrono|marey)$/i.test(words[0]) ||
    (!words.includes("-chrono") && /^--(pattern|output)\b/m.test(words.join("\n")));
  return { tool: isChronoPhoto ? "chrono" : "convert", rest: words };
}

/** Runs a command line, and returns its exit code. */
export async function main(words: readonly string[]): Promise<number> {
  for (const [signal, code] of Object.entries(SIGNAL_CODES)) {
    system.addSignalListener(signal as Signal, () => {
      clearProgress();
      cleanUpNow();
      system.exit(code);
    });
  }
  try {
    if (words.length === 0 || (words.length === 1 && /^(--?help|-h|help)$/.test(words[0]))) {
      print(await overview());
      return words.length === 0 ? 2 : 0;
    }
    const { tool, rest } = await chooseTool(words);
    if (rest[0] === "--version" || rest[0] === "-V") print(`marey ${VERSION}\n`);
    else return await (await TOOLS[tool]()).main(rest) ?? 0;
    return 0;
  } catch (error) {
    return reportFailure(error, words.includes("--debug") || (words[0] === "chrono" && words.includes("-d")));
  } finally {
    clearProgress();
    cleanUpNow();
  }
}
