import assert from "node:assert/strict";
import { Arena } from "../../lib/kernels/arena.ts";
import { createKernelMemory, Heap } from "../../lib/kernels/heap.ts";
import { fc, forAll } from "../support/frames.ts";

Deno.test("two heaps on one memory never hand out the same bytes", () =>
  forAll([fc.array(fc.tuple(fc.nat(1), fc.nat(9e6), fc.boolean()), { maxLength: 40 })], (steps) => {
    const memory = createKernelMemory(), heaps = [new Heap(memory), new Heap(memory)], live = [];
    for (const [owner, bytes, freeOldest] of steps) {
      if (freeOldest) live.shift()?.arena[Symbol.dispose]();
      const arena = new Arena(heaps[owner]), start = arena.take(Uint8Array, bytes).byteOffset;
      for (const other of live) assert(start + bytes <= other.start || other.start + other.bytes <= start);
      live.push({ arena, start, bytes });
    }
  }, 15));

Deno.test("freed neighbours join, so the memory stops growing", () => {
  const heap = new Heap(createKernelMemory());
  for (let round = 1; round <= 100; round++) {
    using arena = new Arena(heap);
    for (let i = 0; i < round; i++) arena.reserve(8e6 / round);
  }
  assert(heap.memory.buffer.byteLength < 17 << 20);
});
