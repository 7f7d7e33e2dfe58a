export type { VideoShard } from "./options.ts";
export type { VideoPicture } from "./render.ts";
export { chronoVideo, type ChronoVideoOptions, chronoVideoPictures } from "./video.ts";
