import assert from "node:assert/strict";
import { VERSION } from "../../lib/core/version.ts";
import { currentInterface, LISTING } from "../../scripts/list_interface.ts";
import { ROOT } from "../support/needs.ts";

Deno.test("nothing vanishes from the public interface, and what is new is listed", async () => {
  const listed = new Set(Deno.readTextFileSync(LISTING).trim().split("\n")),
    current = new Set(await currentInterface());
  assert.deepEqual([...listed.difference(current)], [], "released programs rely on these");
  assert.deepEqual([...current.difference(listed)], [], "run deno task interface");
});

Deno.test("the version is that of deno.json", () => {
  assert.equal(VERSION, JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).version);
});
