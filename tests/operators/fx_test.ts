import assert from "node:assert/strict";
import { LimitError, UsageError } from "../../lib/core/errors.ts";
import { fx, fxValue } from "../../lib/operators/tone/fx/evaluate.ts";
import { drawFrame, fc, forAll } from "../support/frames.ts";

const frame = drawFrame({ width: 4, height: 2, type: "f32" }, (x, y, c) => (x + 4 * y) / 8 + c / 32);
const valueOf = (expression) => fxValue(expression, [frame]);

Deno.test("operators bind as in C, with ^ for powers", () => {
  const values = {
    "1 + 2 * 3": 7,
    "2 * 3 ^ 2": 18,
    "8 / 4 / 2": 1,
    "1 < 2 == 1": 1,
    "0 ? 1 : 0 ? 2 : 3": 3,
    "xx = 2; xx *= 4; xx - 1": 7,
    "kk = 0; ss = 0; while(kk < 4, ss += kk; kk += 1); ss": 6,
    "W * H": 8,
    "p{3, 1}.g": 7 / 8 + 1 / 32,
    "p{0.5, 0}.r": 1 / 16,
    "red.r + #00ff00.g": 2,
  };
  for (const [expression, value] of Object.entries(values)) assert.equal(valueOf(expression), value, expression);
});

Deno.test("names of JavaScript's own mean nothing", () => {
  for (const expression of ["constructor", "__proto__", "u.constructor", "valueof(1)", "deno.exit(1)", "this", "`1`"]) {
    assert.throws(() => valueOf(expression), UsageError, expression);
  }
});

Deno.test("deep nesting, great length and endless loops meet a limit", () => {
  for (
    const expression of [
      `${"(".repeat(101)}1${")".repeat(101)}`,
      "-".repeat(200) + "1",
      "1+".repeat(9000) + "1",
      "while(1, 1)",
    ]
  ) {
    assert.throws(() => valueOf(expression), LimitError, expression.slice(0, 20));
  }
  assert.equal(valueOf("1+".repeat(2000) + "1"), 2001);
});

Deno.test("any text gives a picture or a clear error", () => {
  const part = fc.constantFrom(
    ..."u v p r a i w mean rand() hue 1 0.5 1e99 xx = ; , . ( ) [ ] { } + - * / % ^ ? : < && ! max( gcd( red".split(
      " ",
    ),
  );
  return forAll([fc.array(part, { minLength: 1, maxLength: 8 })], (parts) => {
    try {
      assert.equal(fx(frame, { expression: parts.join("") }).width, 4);
    } catch (error) {
      assert(error instanceof UsageError, `${parts.join("")}: ${error.stack}`);
    }
  }, 1500);
});
