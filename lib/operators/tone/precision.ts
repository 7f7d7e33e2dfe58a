// A sequence whose tones change more than once is computed in 16 bits, and rounded back to 8 only once.
import type { Spec } from "../../core/definition.ts";
import { type Frame, headerOf, isFrame, type SampleType } from "../../core/frame.ts";
import type { Operator } from "../../core/operator.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { convertRows } from "../../core/rows.ts";
import { type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { type FramePlan, type Step, withStep } from "../../engine/plan.ts";
import { withCheckedOptions } from "../check_options.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";

const HOME = "marey:tone";

/** Changes the sample type, and nothing else. */
export const retype: OperatorFunction<{ type: SampleType }> = defineOperator<{ type: SampleType }>({
  name: "retype",
  home: HOME,
  header: (header, { type }) => ({ ...headerOf(header), type }),
  apply: convertFrame,
  rows: (reader, { type }) => convertRows(reader, { ...reader.header, type }),
});

/** These may round on purpose, or be handed deeper pictures, so the bits are not changed around them. */
function isBarrier({ operator: { home, name } }: Step): boolean {
  return name !== "relabel" && !/^marey:(tone|geometry|neighbourhood|drawing)$/.test(home ?? "");
}

function withToneStep<Options>(plan: FramePlan, operator: Operator<Options>, options: Options): FramePlan {
  const next = withStep(plan, operator, options), steps = [...next.steps], start = steps.findLastIndex(isBarrier) + 1;
  const first = steps.findIndex((step, at) => at >= start && step.operator.home === HOME);
  if (plan.header?.type !== "u8" || first === plan.steps.length) return next;
  const to = (type: SampleType): Step => ({ operator: retype.definition, options: { type } });
  const rounding = steps.findLastIndex((step, at) => at >= start && step.operator === retype.definition);
  if (rounding < 0) steps.splice(first, 0, to("u16"));
  else steps.splice(rounding, 1);
  return { ...next, steps: [...steps, to("u8")] };
}

/** Defines an operator that changes tones. It must keep the sample type. */
export function defineToneOperator<Options>(spec: Omit<Spec<Operator<Options>>, "home">): OperatorFunction<Options> {
  const plain = defineOperator<Options>({ ...spec, home: HOME }), { definition } = plain;
  const lazily = (input: FramesLike, options: Options): Frames =>
    toFrames(input).mapPlans((plan) => withToneStep(plan, definition, options));
  const call = (input: Frame | FramesLike, options = {} as Options): Frame | Frames =>
    isFrame(input)
      ? (plain as (frame: Frame, options: Options) => Frame)(input, options)
      : withCheckedOptions(definition, input, options, (checked) => lazily(input, checked));
  return Object.assign(call, { definition }) as unknown as OperatorFunction<Options>;
}
