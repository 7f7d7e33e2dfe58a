import { UsageError } from "../core/errors.ts";

/** The path that a `file:` URL stands for. marey fetches nothing, so any other URL is refused. */
export async function pathOfUrl(url: URL): Promise<string> {
  if (url.protocol !== "file:") throw new UsageError(`expected a file: URL, got ${url}; marey fetches nothing itself`);
  return (await import("node:url")).fileURLToPath(url);
}
