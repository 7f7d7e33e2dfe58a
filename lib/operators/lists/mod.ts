export { append, type AppendOptions } from "./append.ts";
export { coalesce } from "./coalesce.ts";
export { type DepthOptions, setDepth } from "./depth.ts";
export { flatten, type FlattenOptions } from "./flatten.ts";
export { morph } from "./morph.ts";
export { type ChangeOptions, deconstruct, dropRepeats, optimise, type OptimiseOptions } from "./optimise.ts";
export { relabel, type RelabelOptions } from "./relabel.ts";
