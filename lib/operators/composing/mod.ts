export { type Composing, composite, type CompositeOptions } from "./composite.ts";
export { displace, type DisplaceOptions } from "./displace.ts";
export type { Gravity } from "./gravity.ts";
export type { ComposeMethod } from "./methods.ts";
