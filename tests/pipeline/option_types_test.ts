import assert from "node:assert/strict";
import { OPTION_TYPES, optionTypes } from "../../scripts/build_option_types.ts";

Deno.test("the types of the options match their declarations; if not, run deno task types", async () => {
  assert.equal(Deno.readTextFileSync(OPTION_TYPES), await optionTypes());
});
