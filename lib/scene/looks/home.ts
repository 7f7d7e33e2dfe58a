// What workers import as `marey:looks`.
export { sweepLeg } from "./streak.ts";
export { traceFrame } from "./traces.ts";
export { paintTrail } from "./paint.ts";
