import { system } from "../../../host/system.ts";
import { readTextFile } from "../../../host/text.ts";

/** The text that `@name` stands for: a file's contents, or stdin's for `@-`. */
export async function textOf(argument: string): Promise<string> {
  const path = argument.slice(1);
  return path === "-" ? await new Response(system.stdin.readable).text() : readTextFile(path);
}
