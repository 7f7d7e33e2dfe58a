export { indexExactly } from "./exact.ts";
