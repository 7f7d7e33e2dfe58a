// The engine's own definitions, as workers import them: `marey:engine`.
export { convertColoursOperator, fitColoursOperator, untagOperator } from "./colours.ts";
export { makeFrame, withFrame } from "./map.ts";
export { endPass, stepPass } from "./pass_tasks.ts";
export { doNothing } from "./run.ts";
export { keepInFile, keepInMemory, spoolCodec } from "./spool_tasks.ts";
export { reformatOperator } from "./uniform.ts";
export { encodeFrame, encodePart } from "./write.ts";
