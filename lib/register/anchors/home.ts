// Shake reduction's tasks, as workers import them: `marey:shake`.
export { cutWindows, findOffset } from "./match.ts";
