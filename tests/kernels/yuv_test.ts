import assert from "node:assert/strict";
import { memorySource } from "../../lib/core/bytes.ts";
import { randomAt } from "../../lib/core/random.ts";
import { planarRows } from "../../lib/codecs/common/yuv.ts";
import { fc, forAll, withBothKernels } from "../support/frames.ts";

const BT709 = [0.2126, 0.0722];

function rgbOf(bytes, layout, band) {
  const { width, height } = layout, reader = planarRows(memorySource(bytes), layout);
  const out = new Uint8Array(width * height * 3);
  for (let top = 0; top < height; top += band) {
    const rows = Math.min(band, height - top);
    reader.read(out.subarray(top * width * 3, (top + rows) * width * 3), rows);
  }
  return out;
}

Deno.test("the twins agree on any planes, however the rows are banded", () => {
  const side = fc.integer({ min: 1, max: 70 });
  return forAll([side, side, side, fc.boolean(), fc.nat()], async (width, height, band, fullRange, seed) => {
    const bytes = Uint8Array.from({ length: 3 * (width + 1) * (height + 1) }, (_, i) => 256 * randomAt(seed, i));
    const layout = { width, height, fullRange, shares: BT709 };
    const [simd, plain] = await withBothKernels(() => rgbOf(bytes, layout, band));
    assert.deepEqual(simd, plain);
    assert.deepEqual(simd, rgbOf(bytes, layout, height));
  });
});

Deno.test("BT.709's colour bars come out right", () => {
  const bars = [[235, 128, 128], [16, 128, 128], [63, 102, 240], [173, 42, 26], [32, 240, 118]];
  const layout = { width: 1, height: 1, fullRange: false, shares: BT709 };
  const levels = bars.map((bar) => [...rgbOf(Uint8Array.from(bar), layout, 1)]);
  assert.deepEqual(levels, [[255, 255, 255], [0, 0, 0], [255, 1, 0], [0, 255, 1], [1, 0, 255]]);
});
