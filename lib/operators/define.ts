import { API_VERSION, type Spec } from "../core/definition.ts";
import { UsageError } from "../core/errors.ts";
import { type Frame, isFrame } from "../core/frame.ts";
import type { Operator } from "../core/operator.ts";
import { resolveParameters } from "../core/parameters.ts";
import { applyStep } from "../engine/evaluate.ts";
import { type Clip, type Frames, type FramesLike, toFrames } from "../engine/frames.ts";
import { withStep } from "../engine/plan.ts";
import { withCheckedOptions } from "./check_options.ts";
import { areBuiltIn } from "./option.ts";

/** The options argument, which may be left out if every option may. */
export type OptionsArgument<Options> = Record<never, never> extends Options ? [options?: Options] : [options: Options];

/** An operator as a function. A frame is changed at once; a sequence lazily, on the workers. */
export interface OperatorFunction<Options> {
  /** Changes one frame. */
  (frame: Frame, ...options: OptionsArgument<Options>): Frame;
  /** Changes every frame of a clip. */
  (clip: Clip | readonly Frame[], ...options: OptionsArgument<Options>): Clip;
  /** Changes every frame of a sequence. */
  (frames: FramesLike, ...options: OptionsArgument<Options>): Frames;
  /** The operator as a value. */
  readonly definition: Operator<Options>;
}

/** The function of an operator. Declared parameters are checked when it is called, before any frame is read. */
export function operatorFunction<Options>(definition: Operator<Options>): OperatorFunction<Options> {
  const call = (input: Frame | FramesLike, given: object = {}): Frame | Frames => {
    const { name, parameters } = definition;
    if (typeof given !== "object" || given === null) {
      throw new UsageError(`${name}: expected its options as an object, got ${JSON.stringify(given)}`);
    }
    const work = (options: Options): Frame | Frames =>
      isFrame(input)
        ? applyStep(input, { operator: definition, options })
        : toFrames(input).mapPlans((plan) => withStep(plan, definition, options));
    if (parameters && areBuiltIn(parameters)) return withCheckedOptions(definition, input, given as Options, work);
    return work((parameters ? resolveParameters(name, parameters, given) : given) as Options);
  };
  return Object.assign(call, { definition }) as unknown as OperatorFunction<Options>;
}

/** Defines a pure function from frame to frame. */
export function defineOperator<Options>(spec: Spec<Operator<Options>>): OperatorFunction<Options> {
  return operatorFunction({ ...spec, apiVersion: API_VERSION, kind: "operator" });
}
