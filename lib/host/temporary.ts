import { cleanUpLater, removeQuietly } from "./cleanup.ts";
import { attempt } from "./files.ts";
import { system } from "./system.ts";

/** A private file in the system's temporary folder, for a program that cannot use a pipe. Disposing removes it. */
export function temporaryFile(bytes?: Uint8Array): Disposable & { readonly path: string } {
  const path = attempt("write", "the temporary folder", () => system.makeTempFileSync({ prefix: "marey-" }));
  using guard = new DisposableStack();
  guard.use(cleanUpLater(() => removeQuietly(path)));
  if (bytes) attempt("write", path, () => system.writeFileSync(path, bytes));
  const kept = guard.move();
  return { path, [Symbol.dispose]: () => kept.dispose() };
}
