// The codecs of AVI that are read here, by their four characters. Plain bitmaps have none.

/** How a frame is stored. */
export type Storage = "bitmap" | "jpeg" | "grey" | "planes" | "pairs";

const STORAGES: readonly [Storage, RegExp][] = [
  ["bitmap", /^(DIB |RGB |RAW |)$/i],
  ["jpeg", /^(MJPG|JPEG|dmb1)$/i],
  ["grey", /^(Y800|Y8 {2}|GREY|Y16 )$/],
  ["planes", /^(I420|IYUV|YV12)$/],
  ["pairs", /^(YUY2|YUYV|UYVY)$/],
];

/** Undefined for a codec that is left to ffmpeg. */
export function storageOf(tag: string): Storage | undefined {
  return STORAGES.find(([, pattern]) => pattern.test(tag))?.[0];
}

/** Whether bytes begin an AVI, and do not show that it needs ffmpeg. */
export function beginsOwnAvi(head: Uint8Array): boolean {
  const text = String.fromCharCode(...head), [, tag = ""] = /strh.{4}vids.*?strf.{20}([ -~]{4})?/s.exec(text) ?? [];
  return /^RIFF.{4}AVI /s.test(text) && storageOf(tag) !== undefined;
}
