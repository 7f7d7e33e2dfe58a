import { system } from "./system.ts";

const pending = new Set<() => void>();

/**
 * Notes a step, such as removing a temporary file, that must also happen if the process is interrupted.
 * Disposing of the result takes the step; it is taken once at most.
 */
export function cleanUpLater(step: () => void): Disposable {
  const once = (): void => {
    if (pending.delete(once)) step();
  };
  pending.add(once);
  return { [Symbol.dispose]: once };
}

/** Takes every step that is still open. The command line calls it on a signal; the library listens for none. */
export function cleanUpNow(): void {
  for (const step of [...pending].reverse()) step();
}

/** Removes a file or folder, if it is there. */
export function removeQuietly(path: string): void {
  // A worker may add a file to a folder while it is being emptied.
  for (let tries = 0; tries < 3; tries++) {
    try {
      return system.removeSync(path, { recursive: true });
    } catch (error) {
      if (error instanceof system.errors.NotFound) return;
    }
  }
}
