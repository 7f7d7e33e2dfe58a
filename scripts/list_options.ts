/** `deno task options` writes docs/options.md from the table of ImageMagick-style options. */
import { optionGroups, optionSyntax } from "../lib/cli/magick/tools/help.ts";
import type { Option } from "../lib/cli/magick/options/option.ts";

function cell(text: string): string {
  return text.replaceAll("|", "\\|");
}

function row(option: Option): string {
  const choices = option.choices ? `. One of ${option.choices.map((choice) => `\`${choice}\``).join(", ")}` : "";
  return `| \`${cell(optionSyntax(option))}\` | ${cell(option.help.replace(/[*_<[]/g, "\\$&"))}${choices} |\n`;
}

/** The text of the page. */
export function optionsPage(): string {
  const tables = optionGroups().map(([heading, options]) =>
    `\n## ${heading}\n\n| Option | ${/^(Accepted|Refused)/.test(heading) ? "Why" : "Does"} |\n| --- | --- |\n${
      options.map(row).join("")
    }`
  );
  return "<!-- deno-fmt-ignore-file -->\n\n# ImageMagick-style options\n\n" +
    "Every option that [convert and its sister tools](magick.md) know. `marey list options` prints the same, and\n" +
    `\`deno task options\` writes this page from the table in the code.\n${tables.join("")}`;
}

if (import.meta.main) Deno.writeTextFileSync(new URL("../docs/options.md", import.meta.url), optionsPage());
