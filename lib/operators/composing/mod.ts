export { type Composing, composite, type CompositeOptions } from "./composite.ts";
export type { Gravity } from "./gravity.ts";
export type { ComposeMethod } from "./methods.ts";
