import assert from "node:assert/strict";
import { biweight, quantile, quantileOfFew, weightedMedian, weightedQuantile } from "../../lib/vision/statistics.ts";
import { fc, forAll } from "../support/frames.ts";

const eighths = fc.nat(8).map((count) => count / 8);

Deno.test("a quantile orders by size, takes the upper of two middles, and leaves its input alone", () => {
  const values = [10, -3, 9, 100];
  assert.deepEqual([0, 0.25, 0.5, 0.99, 1].map((share) => quantile(values, share)), [-3, 9, 10, 100, 100]);
  assert.deepEqual([values, quantile([], 0.5)], [[10, -3, 9, 100], 0]);
});

Deno.test("the quantile of a few bytes is the same, and ignores those after them", () =>
  forAll([fc.uint8Array({ minLength: 1, maxLength: 20 }), eighths], (bytes, share) => {
    assert.equal(quantileOfFew(Uint8Array.of(...bytes, 0, 255), bytes.length, share), quantile(bytes, share));
  }));

Deno.test("a weighted quantile is the least value with that share of the weight at or below it", () =>
  forAll([fc.array(fc.tuple(fc.nat(12), fc.nat(5)), { minLength: 1, maxLength: 30 }), eighths], (pairs, share) => {
    const values = pairs.map(([value]) => value), weights = pairs.map(([, weight]) => weight);
    const upTo = (limit) => pairs.reduce((sum, [value, weight]) => value <= limit ? sum + weight : sum, 0);
    const expected = Math.min(...values.filter((value) => upTo(value) >= share * upTo(Infinity)));
    assert.equal(weightedQuantile(values, weights, share), expected);
  }, 300));

Deno.test("one heavy value is the weighted median, and no values have none", () => {
  assert.deepEqual([weightedMedian([1, 2, 3, 50], [1, 1, 1, 4]), weightedMedian([], [])], [50, NaN]);
});

Deno.test("Tukey's weight falls from 1 to 0 at the limit, and an unknown error has none", () => {
  assert.deepEqual([0, 0.25, 1, 7, NaN].map(biweight), [1, 0.5625, 0, 0, 0]);
});
