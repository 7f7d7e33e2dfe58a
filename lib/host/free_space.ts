// How much room a folder's disk has left.
import { builtIn } from "./runtime.ts";
import { type Permission, system } from "./system.ts";

function isGranted(permission: Permission): boolean {
  return system.permissions.querySync(permission).state === "granted";
}

/** The bytes that can still be written under a folder, if the system may be asked: directly, or through `df`. */
export async function freeSpace(folder: string): Promise<number | undefined> {
  try {
    if (isGranted({ name: "sys", kind: "statfs" })) {
      const { bavail, bsize } = builtIn("node:fs").statfsSync(folder);
      return bavail * bsize;
    }
    if (!isGranted({ name: "run", command: "df" })) return undefined;
    const { runProgram } = await import("./process.ts"), table = await runProgram("df", ["-Pk", "--", folder]);
    const kibibytes = / (\d+) +\d+% /.exec(new TextDecoder().decode(table))?.[1];
    return kibibytes === undefined ? undefined : 1024 * Number(kibibytes);
  } catch {
    // Not knowing is no reason to stop: a full disk is still reported when it happens.
    return undefined;
  }
}
