export { compare, type CompareOptions, type Comparison, type DifferenceOptions, type Metric } from "./compare.ts";
export { markDifferences, type MarkOptions } from "./mark.ts";
export type { ComparedChannel } from "./planes.ts";
