export { range, type SameKind, skip, step, take } from "./select.ts";
