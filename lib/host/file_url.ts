import { UsageError } from "../core/errors.ts";
import { builtIn } from "./runtime.ts";

/** The path that a `file:` URL stands for. marey fetches nothing, so any other URL is refused. */
export function pathOfUrl(url: URL): string {
  if (url.protocol !== "file:") throw new UsageError(`expected a file: URL, got ${url}; marey fetches nothing itself`);
  return builtIn("node:url").fileURLToPath(url);
}
