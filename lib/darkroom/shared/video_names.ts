/** The suffixes of the formats that hold a whole trail video in one file. GIF holds a still too. */
const HOLDS_VIDEO = /\.(mp4|m4v|mov|mkv|webm|avi|apng|gif)$/i;
const HOLDS_ALPHA = /\.(mov|mkv|webm|apng|gif)$/i;

/** What the darkroom makes. An overlay is a trail alone, with alpha. */
export type Product = "still" | "video" | "overlay";

export function isVideoName(name: string): boolean {
  return HOLDS_VIDEO.test(name);
}

/** A name whose suffix suits what is made. */
export function nameFor(product: Product, name: string): string {
  const suits = product === "still"
    ? !isVideoName(name) || /\.(gif|apng)$/i.test(name)
    : (product === "video" ? HOLDS_VIDEO : HOLDS_ALPHA).test(name);
  return suits ? name : name.replace(/(\.[^.]*)?$/, { still: ".jpg", video: ".mp4", overlay: ".mov" }[product]);
}
