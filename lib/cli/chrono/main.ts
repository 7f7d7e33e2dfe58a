import { VERSION } from "../../core/version.ts";
import { system } from "../../host/system.ts";
import { reportFailure } from "../failure.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { print, say } from "../terminal.ts";
import { parseCommand, unfold, type Words } from "../../pipeline/command/command.ts";
import { runJob } from "./job.ts";
import { TOOL_FLAGS } from "../../pipeline/command/options.ts";

async function obey(words: Words): Promise<void> {
  const command = await parseCommand(words), { help, version } = flagValues(command.flags.given, TOOL_FLAGS);
  if (help) print((await import("./help.ts")).chronoHelp(command.catalogue));
  else if (version) print(`marey ${VERSION}\n`);
  else await runJob(command);
}

/** `marey chrono`. */
export async function main(given: readonly string[]): Promise<number> {
  const words = await unfold(given), all = [...words.file?.words ?? [], ...words.typed];
  // These two are looked for by hand, since they must also work when the words cannot be parsed.
  const debug = all.includes("--debug") || all.includes("-d");
  const waits = /^(-w|--wait(=(true|yes|on|1))?)$/i.test(
    all.findLast((word) => /^(-w$|--(no-)?wait)/.test(word)) ?? "",
  );
  const code = await obey(words).then(() => 0, (error) => reportFailure(error, debug));
  if (waits && system.stdin.isTerminal()) {
    say("Press Enter to close.");
    await system.stdin.read(new Uint8Array(1024));
  }
  return code;
}
