import { UsageError } from "../../core/errors.ts";
import { loadCatalogue } from "../../pipeline/plugins.ts";
import { print } from "../terminal.ts";
import { type Group, SHELLS, toolTerms, vocabulary } from "../vocabulary.ts";
import { bashScript, fishScript, zshScript } from "./scripts.ts";

const USAGE = `Prints the script that completes marey's tools, options and their choices.

Usage: marey completions bash|zsh|fish

  bash    marey completions bash > ~/.local/share/bash-completion/completions/marey
  zsh     marey completions zsh > "\${fpath[1]}/_marey"
  fish    marey completions fish > ~/.config/fish/completions/marey.fish
`;

/** `marey completions`. */
export async function main(words: readonly string[]): Promise<void> {
  if (words.some((word) => word === "--help" || word === "-h")) return print(USAGE);
  const shell = SHELLS.find((name) => words.length === 1 && words[0] === name);
  if (!shell) {
    throw new UsageError(`expected bash, zsh or fish, got ${words.length ? `"${words.join(" ")}"` : "nothing"}`);
  }
  const offered = (group: Group): Group => ({ ...group, terms: group.terms.filter(({ inert }) => !inert) });
  const groups = (await vocabulary(await loadCatalogue())).map(offered);
  print({ bash: bashScript, zsh: zshScript, fish: fishScript }[shell](toolTerms(), groups));
}
