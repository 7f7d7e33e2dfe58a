import { ROOT, testWith } from "../support/needs.ts";
import { succeed } from "../support/programs.ts";

testWith(["actionlint"], "actionlint accepts the release workflow", async () => {
  await succeed("actionlint", [".github/workflows/release.yml"], { cwd: ROOT });
});
