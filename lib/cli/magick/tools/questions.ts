import { VERSION } from "../../../core/version.ts";
import { print } from "../../terminal.ts";
import type { Option, Script } from "../options/option.ts";
import { usesIn } from "../parse/parts.ts";

/** Answers `-help`, `-version` or `-list`, and tells whether the command line held one of them. */
export async function answerQuestion(
  tool: string,
  { parts, given, catalogue }: Script,
  own: readonly Option[] = [],
): Promise<boolean> {
  const asked = usesIn(parts).find(({ option }) => /^(help|version|list)$/.test(option.name));
  if (asked?.option.name === "version") print(`marey ${VERSION}\n`);
  else if (asked?.option.name === "list") {
    print(await (await import("../../list.ts")).listing(asked.args[0], catalogue));
  } else if (asked || given.help || parts.length === 0) print((await import("./help.ts")).toolHelp(tool, own));
  else return false;
  return true;
}
