export { type Input, open, type OpenOptions } from "./open.ts";
