// A plug-in's temporary folder. GIMP cancels by killing the plug-in, so another process must remove it.
import { cleanUpLater, removeQuietly } from "../../host/cleanup.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { system } from "../../host/system.ts";
import { print } from "../terminal.ts";

/** A file that the editor adds just then makes the removal fail, so it is tried again. */
const TRIES = 20, MILLISECONDS_BETWEEN_TRIES = 100;

/** Makes a folder, prints its path as a line of JSON, and removes it once stdin has closed. */
export async function keepScratch(): Promise<void> {
  const folder = attempt("write", "the temporary folder", () => system.makeTempDirSync({ prefix: "marey-editor-" }));
  using _ = cleanUpLater(() => removeQuietly(folder));
  print(`${JSON.stringify({ folder })}\n`);
  for await (const _chunk of system.stdin.readable);
  for (let tries = 0; tries < TRIES; tries++) {
    removeQuietly(folder);
    if (!statIfThere(folder)) return;
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_TRIES));
  }
}
