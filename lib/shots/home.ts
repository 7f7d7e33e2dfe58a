// The definitions that workers import: `marey:shots`.
export { profileFrame } from "./bars.ts";
