import assert from "node:assert/strict";
import { compareNaturally, inNaturalOrder } from "../../lib/host/paths.ts";

Deno.test("names are ordered by their numbers, however long and whatever their zeros and case", () => {
  const ordered = [
    "0.jpg",
    "00.png",
    "002.jpg",
    "2.jpg",
    "10.jpg",
    "A9",
    "a010",
    "a100",
    `b${"9".repeat(30)}`,
    `b1${"0".repeat(30)}`,
  ];
  assert.deepEqual(inNaturalOrder(ordered.toReversed()), ordered);
  assert.deepEqual(ordered.toReversed().sort(compareNaturally), ordered);
});
