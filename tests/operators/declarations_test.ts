// The operators' declared parameters: that they are there, that they are true, and what a wrong option gets.
import assert from "node:assert/strict";
import { toFrames } from "../../lib/engine/frames.ts";
import * as marey from "../../mod.ts";
import { exportedOperators, OPERATORS_PAGE, operatorsPage } from "../../scripts/list_operators.ts";
import { disc, OPTIONS, OTHER_OPTIONS } from "./samples.ts";

const { composite, defineOperator, level, negate, parameter, resize, roll, stretchPeak } = marey;
const SAMPLES = { ...OPTIONS, ...OTHER_OPTIONS }, frame = disc();

/** What goes to `console.warn` during a call. */
function warningsOf(call) {
  const { warn } = console, warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    call();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

Deno.test("every operator declares its parameters, and is tried here", () => {
  const operators = exportedOperators();
  assert(operators.length >= 94);
  assert.deepEqual(operators.filter(([, { parameters }]) => !parameters).map(([name]) => name), []);
  assert.deepEqual(operators.map(([name]) => name).sort(), Object.keys(SAMPLES).sort());
});

Deno.test("docs/operator-options.md is current; deno task operators writes it", () => {
  assert.equal(Deno.readTextFileSync(OPERATORS_PAGE), operatorsPage());
});

Deno.test("every operator warns once of an unknown key, on a frame and on a clip, and makes the same picture", () => {
  for (const [name, options] of Object.entries(SAMPLES)) {
    const operator = marey[name], expected = [`${operator.definition.name} has no parameter "zzzzzz"`];
    const wrong = { ...options, zzzzzz: 1 }, made = [];
    assert.deepEqual(warningsOf(() => made.push(operator(frame, options))), [], name);
    assert.deepEqual(warningsOf(() => made.push(operator(frame, wrong), operator(frame, wrong))), expected);
    assert.deepEqual(made[1].data, made[0].data, name);
    assert.deepEqual(warningsOf(() => operator([frame, frame], wrong)), expected);
  }
});

Deno.test("a declared default is what the operator does without the option", () => {
  let tried = 0;
  for (const [name, sample] of Object.entries(SAMPLES)) {
    const operator = marey[name], picture = disc(4);
    for (const [key, declared] of Object.entries(operator.definition.parameters)) {
      if (declared.default === undefined) continue;
      const without = operator(picture, { ...sample, [key]: undefined });
      const given = operator(picture, { ...sample, [key]: declared.read(declared.default) });
      assert(given.data.length === without.data.length, `${key} of ${name}`);
      assert(given.data.every((value, i) => value === without.data[i]), `${key} of ${name}`);
      tried++;
    }
  }
  assert(tried > 150, `only ${tried} defaults`);
});

Deno.test("every declared choice works, and a number beyond its declared bounds is refused before a frame is read", () => {
  const inks = { ...frame, meta: { colourSpace: "cmyk" } };
  const never = { [Symbol.iterator]: () => assert.fail("a frame was read") };
  for (const [name, sample] of Object.entries(SAMPLES)) {
    const operator = marey[name];
    for (const [key, { choices = [], min, max }] of Object.entries(operator.definition.parameters)) {
      for (const choice of choices) {
        const call = () => operator(name === "extractChannel" ? inks : frame, { ...sample, [key]: choice });
        assert.deepEqual(warningsOf(call), []);
      }
      for (const beyond of [min - 0.5, max + 0.5].filter(Number.isFinite)) {
        assert.throws(() => operator(never, { ...sample, [key]: beyond }), {
          name: "UsageError",
          message: RegExp(key),
        });
      }
    }
  }
});

Deno.test("a mistyped key gets its nearest, also where the call then fails", () => {
  const [slip] = warningsOf(() => assert.equal(resize(frame, { width: 14, hieght: 5 }).height, 13));
  assert.equal(slip, 'resize has no parameter "hieght"; did you mean height?');
  const [cause] = warningsOf(() => assert.throws(() => resize(frame, { widht: 14 }), /expected a width or a height/));
  assert.match(cause, /did you mean width/);
  assert.deepEqual(warningsOf(() => resize(frame, { width: 14, hieght: undefined })), []);
});

Deno.test("a sequence's warning goes to the onWarning that it was opened with", () => {
  const heard = [], clip = toFrames([frame], { onWarning: (message) => heard.push(message) });
  assert.deepEqual(warningsOf(() => negate(level(clip, { whit: 0.5 }), { chanels: "r" })), []);
  assert.deepEqual(heard, [
    'level has no parameter "whit"; did you mean white?',
    'negate has no parameter "chanels"; did you mean channels?',
  ]);
});

Deno.test("a value of the wrong kind that an operator can take is passed on, with a warning", () => {
  const warnings = warningsOf(() => {
    assert.deepEqual(roll(frame, { x: "3" }), roll(frame, { x: 3 }));
    assert.deepEqual(level(frame, { white: 0.5, inverse: "no" }), level(frame, { white: 0.5, inverse: true }));
  });
  assert.deepEqual(warnings, [
    'roll: expected x to be a number, got "3"',
    'level: expected inverse to be true or false, got "no"',
  ]);
  assert.deepEqual(stretchPeak(frame, { peak: "0.5" }), stretchPeak(frame, { peak: 0.5 }));
  assert.deepEqual(level(frame, { white: 0.5, gamma: null }), level(frame, { white: 0.5 }));
});

Deno.test("a missing option is named", () => {
  assert.throws(() => composite(frame, {}), { name: "UsageError", message: /expected overlay to be a frame/ });
  assert.throws(() => marey.gamma(frame), { name: "UsageError", message: /expected gamma to be a number/ });
});

Deno.test("an operator that is built on a built-in definition keeps its own options, and a plug-in's are strict", () => {
  const apply = (picture, { times }) => resize(picture, { width: picture.width * times });
  const derived = defineOperator({ ...resize.definition, name: "enlarge", home: undefined, apply });
  warningsOf(() => assert.equal(derived(frame, { times: 2 }).width, 56));
  const own = defineOperator({ name: "enlarge", parameters: { times: parameter.number({ help: "" }) }, apply });
  assert.equal(own(frame, { times: "2" }).width, 56);
  assert.throws(() => own(frame, { time: 2 }), /did you mean times/);
});
