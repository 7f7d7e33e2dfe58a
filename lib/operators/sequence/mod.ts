export { range, type SameKind, skip, step, take } from "./select.ts";
export { collect, map, slices, window } from "./iterate.ts";
