export * from "./mod.ts";
export { displayable, inColour } from "./colour_space.ts";
export { retype } from "./precision.ts";
