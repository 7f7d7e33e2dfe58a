export type { ScriptImage } from "../../host/delegates/imagescript.ts";
export { fromImageData, fromImageScript, toImageData, toImageScript } from "./interop.ts";
export { type Input, open, type OpenSettings, type PictureName } from "./open.ts";
export type { OpenOptions } from "./options.ts";
export type { Orienting } from "./upright.ts";
