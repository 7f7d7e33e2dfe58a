export * from "./mod.ts";
export { displayable } from "./colour_space.ts";
export { retype } from "./precision.ts";
