// Notices that files have changed. Polling also sees a file that is replaced by renaming, or lies on a network.
import { statIfThere } from "../../host/files.ts";
import { expandGlob, isGlob } from "../../host/glob.ts";

/** The least seconds between two looks. */
const LEAST_INTERVAL = 0.1;

/** A text that differs once one of these files, or of those that these patterns match, has changed. */
export function stampOf(names: readonly string[]): string {
  const paths = names.flatMap((name) => isGlob(name) && !statIfThere(name) ? expandGlob(name) : name);
  return paths.map(statIfThere).map((found) => `${found?.ino}:${found?.size}:${found?.mtime?.getTime()}`).join();
}

/** Calls `react` whenever the stamp has changed, one call at a time. */
export function watchFiles(stamp: () => string, seconds: number, react: () => Promise<void>): Disposable {
  let last = stamp(), busy = false;
  const timer = setInterval(async () => {
    const now = busy ? last : stamp();
    if (now === last) return;
    [last, busy] = [now, true];
    await react();
    busy = false;
  }, 1000 * Math.max(LEAST_INTERVAL, seconds));
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
