import assert from "node:assert/strict";
import { FormatError, LimitError } from "../../lib/core/errors.ts";
import { open } from "../../mod.ts";
import { bombs } from "../support/bombs.ts";
import { framesOf, QUIET } from "../support/inputs.ts";
import { checkEach } from "../support/judges.ts";
import { scratch } from "../support/programs.ts";

const { refused, harmless } = bombs();

Deno.test("a small file that declares a huge picture, inflates without end or loops is refused from its headers", async () => {
  using folder = scratch();
  await checkEach(Object.keys(refused), async (name) => {
    Deno.writeFileSync(folder.file(name), refused[name]);
    await assert.rejects(
      open(folder.file(name), QUIET),
      (error) => (error instanceof FormatError || error instanceof LimitError) && error.message.includes(name),
    );
  });
});

Deno.test("what inflates beyond a picture's needs is left unread", () =>
  checkEach(Object.keys(harmless), async (name) => {
    const [{ width, height, meta }] = await framesOf(harmless[name]);
    assert.deepEqual([width, height, meta.icc, meta.properties], [1, 1, undefined, undefined]);
  }));
