import assert from "node:assert/strict";
import { inOrder } from "../../lib/engine/in_order.ts";

Deno.test("results come in order, with no more than the allowed number under way", async () => {
  let running = 0, most = 0;
  const results = inOrder([9, 1, 5, 0, 3, 2], 3, async (delay, index) => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, delay));
    running--;
    return index;
  });
  assert.deepEqual(await Array.fromAsync(results), [0, 1, 2, 3, 4, 5]);
  assert.equal(most, 3);
});

Deno.test("a result does not wait for the next item", async () => {
  async function* stalls() {
    yield 1;
    await new Promise(() => {});
  }
  const results = inOrder(stalls(), 4, (item) => Promise.resolve(item));
  assert.equal((await results.next()).value, 1);
  await results.return();
});

Deno.test("a failure of the source comes after the results before it", async () => {
  function* fails() {
    yield* [1, 2];
    throw new Error("broken");
  }
  const seen = [];
  await assert.rejects(async () => {
    for await (const item of inOrder(fails(), 4, (item) => Promise.resolve(item))) seen.push(item);
  }, /broken/);
  assert.deepEqual(seen, [1, 2]);
});
