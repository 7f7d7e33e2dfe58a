export type { SaveOptions } from "./destination.ts";
export { encode, encodeStream, save } from "./save.ts";
export type { PictureToSave, Saveable } from "./write.ts";
