// Debian's conjure aborts at the first <image>, so MAREY_CONJURE names one that works, such as conda-forge's.
import assert from "node:assert/strict";
import { assertAlike } from "../support/magick.ts";
import { argumentsFor, framesIn, SCRIPTS } from "../support/msl.ts";
import { testWith } from "../support/needs.ts";
import { execute, mareyOk, scratch } from "../support/programs.ts";

const conjure = Deno.env.get("MAREY_CONJURE"), NEEDS = ["convert", ["MAREY_CONJURE", () => Boolean(conjure)]];

/** The scripts that are not within one level, with their measured distance. */
const DIFFERENCES = { tones: "15 levels 49.1 dB", filters: "9 levels 54.1 dB", drawing: "31 levels 56.1 dB" };

/** It exits with 1 after any script, so only its silence tells that all went well. */
async function judge(args) {
  const { text, stderr } = await execute(conjure, args);
  assert.equal(stderr, "");
  return text;
}

for (const [name, [script]] of Object.entries(SCRIPTS)) {
  testWith(NEEDS, `the script of ${name} gives what ImageMagick's conjure does`, async () => {
    using folder = scratch();
    await judge(await argumentsFor(folder, script, "theirs.png"));
    await mareyOk(["conjure", ...await argumentsFor(folder, script, "ours.png")]);
    assertAlike(
      DIFFERENCES[name] ?? "exact",
      await framesIn(folder.file("ours.png")),
      await framesIn(folder.file("theirs.png")),
      name,
    );
  });
}

testWith(NEEDS, "a script prints what ImageMagick's conjure does", async () => {
  using folder = scratch();
  const args = await argumentsFor(
    folder,
    `<image><read filename="%[in]/a.pam"/><get width="base-width" height="base-height"/>
      <resize geometry="%[dimensions]"/><get width="new-width" height="new-height"/>
      <print output="From %[base-width]x%[base-height] to %[new-width]x%[new-height].\\n"/></image>`,
  );
  const { text } = await mareyOk(["conjure", ...args]);
  assert.equal(text, "From 96x64 to 60x40.\n");
  assert.equal(text, await judge(args));
});
