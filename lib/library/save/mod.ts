export { encode, save, type SaveOptions } from "./save.ts";
