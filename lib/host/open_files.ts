// The system's limit of open files, which Deno does not tell.
import { system } from "./system.ts";

/** A file that may be opened without asking for a permission. */
function harmlessFile(): string | URL | undefined {
  const own = new URL(import.meta.url);
  return [...own.protocol === "file:" ? [own] : [], "/dev/null"]
    .find((path) => system.permissions.querySync({ name: "read", path }).state === "granted");
}

/** How many more files can be open at once, up to `wanted`. It is found by opening them. */
export function spareFiles(wanted: number): number {
  const path = system.build.os === "windows" ? undefined : harmlessFile();
  if (!path) return wanted;
  using held = new DisposableStack();
  for (let count = 0; count < wanted; count++) {
    try {
      held.use(system.openSync(path));
    } catch (error) {
      return /^E[MN]FILE$/.test((error as { code?: string }).code ?? "") ? count : wanted;
    }
  }
  return wanted;
}
