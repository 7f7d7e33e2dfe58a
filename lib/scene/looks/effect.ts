// The definition of a pose effect.
import { API_VERSION, type Definition, type Spec } from "../../core/definition.ts";
import type { Frame } from "../../core/frame.ts";
import type { Parameters, Values } from "../../core/parameters.ts";
import type { Colour } from "../../operators/colour/parse.ts";
import type { Ramp } from "./ramp.ts";

/** What an effect is given for one pose. */
export interface EffectJob<Options> {
  /** The pose as RGBA, transparent around the body, with a margin of a fifth of `size`. It may be changed. */
  readonly frame: Frame;
  /** From 0 at the first pose to 1 at the last. */
  readonly progress: number;
  /** The longer side of a typical pose, in pixels. Lengths that go by it look the same in a small preview. */
  readonly size: number;
  /** The values of the effect's parameters. */
  readonly options: Options;
  /** The value that a ramp has at this pose. */
  at<Value extends number | Colour>(ramp: Ramp<Value>): Value;
  /** Applies a built-in operator by its name, such as `modulate`, `blur` or `composite`. */
  operate(frame: Frame, operator: string, options?: object): Frame;
}

/** Changes how each pose looks. */
export interface PoseEffect<Declared extends Parameters = Parameters> extends Definition {
  /** Which definition this is. */
  readonly kind: "effect";
  /** What a user can set, with `--set name=value`. */
  readonly parameters?: Declared;
  /** Returns the pose at the same size. It runs on the calling thread, one pose at a time. */
  apply(job: EffectJob<Values<Declared>>): Frame | Promise<Frame>;
}

/** Defines a pose effect. */
export function definePoseEffect<Declared extends Parameters>(spec: Spec<PoseEffect<Declared>>): PoseEffect<Declared> {
  return { ...spec, apiVersion: API_VERSION, kind: "effect" };
}
