export { LAYERED_CODECS } from "./codecs.ts";
export { placeLayer } from "./placing.ts";
