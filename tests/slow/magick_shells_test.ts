// Help and completions, the latter in the real shells.
import assert from "node:assert/strict";
import { TOOLS } from "../../lib/cli/tools.ts";
import { vocabulary } from "../../lib/cli/vocabulary.ts";
import { loadCatalogue } from "../../lib/pipeline/plugins.ts";
import { testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch, succeed } from "../support/programs.ts";

/** What is typed, and the one word that it can become. */
const CASES = {
  "marey mogr": "mogrify",
  "marey a.png -thumbn": "-thumbnail",
  "marey convert a.png +repa": "+repage",
  "marey convert -gravity southw": "southwest",
  "marey a.png -chrono stro": "strobe",
  "marey chrono --mode stro": "strobe",
  "marey chrono --output-bl": "--output-blend",
  "marey compare -metric PS": "PSNR",
  "marey ninox -qrenum": "-qrenumber",
  "marey list form": "formats",
  "marey identify pict": "picture.png",
  "marey chrono -o pict": "picture.png",
};

/** Types each line and a tab into an interactive shell on a terminal, and has it print what the line became. */
const TYPIST = `zmodload zsh/zpty; zpty shell "$1"; zpty -w shell "$2"; shift 2
  for line; do
    zpty -w shell "$line"$'\\t'
    zpty -r shell seen '*<<*>>*' || exit 1
    print -r -- "\${\${seen##*<<}%%>>*}"
  done
  zpty -d shell`;

const PRINTER = `marey() { for last in "$@"; do :; done; printf '<%s%s>\\n' "<$last" '>'; }`;

const SETUPS = {
  bash: ["bash --norc -i", `source ./script; ${PRINTER}`],
  zsh: ["zsh -f -i", `autoload -U compinit; compinit -u -D; source ./script; ${PRINTER}`],
};

for (const shell of ["bash", "zsh", "fish"]) {
  testWith([shell, "zsh"], `${shell} completes tools, options, choices and files`, async () => {
    using folder = scratch();
    Deno.writeFileSync(folder.file("script"), (await mareyOk(["completions", shell])).stdout);
    Deno.writeTextFileSync(folder.file("picture.png"), "");
    const options = {
      cwd: folder.path,
      env: { HOME: folder.path, TERM: "vt100" },
      signal: AbortSignal.timeout(120_000),
    };
    const asking = "source script; for line in $argv; complete -C $line | cut -f1 | string join ,; end; true";
    const { text } = shell === "fish"
      ? await succeed("fish", ["--no-config", "-c", asking, ...Object.keys(CASES)], options)
      : await succeed("zsh", ["-fc", TYPIST, "typist", ...SETUPS[shell], ...Object.keys(CASES)], options);
    assert.deepEqual(text.trim().split("\n"), Object.values(CASES));
  });
}

Deno.test("every tool has help, and each option in it is completed", async () => {
  const groups = await vocabulary(await loadCatalogue());
  for (const tool of Object.keys(TOOLS)) {
    const { text } = await mareyOk([tool, "--help"]);
    const known = groups.filter(({ tools }) => tools.includes(tool)).flatMap(({ terms }) =>
      terms.map(({ word }) => word)
    );
    assert.match(text, /Usage:/, tool);
    const listed = [...text.matchAll(/^ {2,6}(?:-\w, )?([-+]{1,2}[a-z][\w-]*)/gim)].map(([, word]) => word);
    assert.deepEqual(listed.filter((word) => !known.includes(word)), [], tool);
  }
});

Deno.test("marey help explains an option, and marey list shows its state", async () => {
  assert.match((await mareyOk(["help", "-gravity"])).text, /^-gravity TYPE, \+gravity\n.*\n +Choices: northwest/);
  assert.match((await mareyOk(["help", "stegano"])).text, /Refused: /);
  assert.match((await marey(["help", "-gravty"])).stderr, /did you mean -gravity/);
  assert.match(
    (await mareyOk(["list", "options"])).text,
    /-resize .*Accepted with no effect:.*-colormap .*Refused:.*-stegano/s,
  );
});
