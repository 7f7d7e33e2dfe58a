// Masks between their three places: a whole frame, the part of it that holds the subject, and the canvas.
import { InputError } from "../../core/errors.ts";
import { colourChannels, createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import type { PixelPoint, Size } from "../../core/geometry.ts";
import { IDENTITY, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { isOpaque } from "../../core/pixel_format.ts";
import { clipRectangle, copyInto } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { borderOf } from "../../register/surface.ts";
import { inverseWarp, reframed, resample, type Warp, warpPoint } from "../../register/warp.ts";
import { extentOf } from "../../vision/masks.ts";
import { boundsOf } from "../../vision/outlines.ts";
import { centreOf, moveBox, widen } from "../../vision/rectangles.ts";
import { frameOfBytes } from "../sketch.ts";
import type { Cutout } from "../types.ts";
import type { FrameMask } from "./cut_mask.ts";

/** The bounds of a mask's body on the canvas. `box` is those of its frame. */
export function boundsOnCanvas({ area, cover }: FrameMask, warp: Warp, box: Rectangle): Rectangle | undefined {
  const extent = extentOf(cover, area);
  if (!extent) return undefined;
  return inverseWarp(reframed(warp, IDENTITY, shifting(-area.x - extent.x, -area.y - extent.y)), extent, centreOf(box))
    .reach;
}

/** A mask on a part of the canvas. */
export function maskOnCanvas({ area, cover }: FrameMask, warp: Warp, { x, y, width, height }: Rectangle): Uint8Array {
  const between = reframed(warp, shifting(x, y), shifting(-area.x, -area.y));
  return resample(frameOfBytes(cover, area), between, { width, height, filter: "bilinear", outside: "black" })
    .data as Uint8Array;
}

/** A pose's surround on a part of the canvas, without what was painted out of its mask. */
export function withoutErased(surround: Uint8Array, { erased }: FrameMask, warp: Warp, area: Rectangle): Uint8Array {
  return erased ? maskOnCanvas(erased, warp, area).map((gone, p) => surround[p] * (255 - gone) / 255) : surround;
}

/** The body of a cut-out, back in its frame. */
export function maskOfCutout({ x, y, frame, body, box }: Cutout, warp: Warp, size: Size): FrameMask | undefined {
  const reach = boundsOf(borderOf(box).map(([u, v]) => warpPoint(warp, box.x + u, box.y + v)));
  const area = reach && clipRectangle(widen(reach, 1), size);
  if (!area) return undefined;
  const between = reframed(warp, shifting(x, y), shifting(-area.x, -area.y)),
    back = inverseWarp(between, area, centreOf(moveBox(box, -x, -y))).warp;
  const { data } = resample(frameOfBytes(body, frame), back, {
    width: area.width,
    height: area.height,
    filter: "bilinear",
    outside: "black",
  });
  return { area, cover: data as Uint8Array };
}

/** A mask as a grey picture of some size, in which its frame starts at `origin`. */
export function wholeMask(mask: FrameMask | undefined, { width, height }: Size, origin: PixelPoint): Frame {
  const picture = createFrame({ width, height, channels: 1, type: "u8" });
  if (mask) copyInto(picture, frameOfBytes(mask.cover, mask.area), origin.x + mask.area.x, origin.y + mask.area.y);
  return picture;
}

/** A mask may be of another size than its frame, if its proportions differ by no more than this share. */
const PROPORTION_SLACK = 0.02;

/** How much of each pixel a picture marks: by its alpha if it has any that is used, or else by its brightest colour. */
function coverOf(picture: Frame): Uint8Array {
  const { data, channels, type } = picture,
    cover = new Uint8Array(picture.width * picture.height),
    scale = 255 / SAMPLE_RANGE[type];
  const colours = colourChannels(picture),
    [first, end] = hasAlpha(picture) && !isOpaque(picture) ? [colours, channels] : [0, colours];
  for (let p = 0; p < cover.length; p++) {
    let most = 0;
    for (let c = first; c < end; c++) most = Math.max(most, data[p * channels + c]);
    cover[p] = Math.min(255, most * scale + 0.5);
  }
  return cover;
}

/** What a lossy codec leaves of black and white is within this many levels of them. */
const CODEC_NOISE = 12;

/** A picture without white that has no more levels than these holds labels. */
const MOST_LABELS = 8;

/** The grey mask that a user's picture stands for, in a frame of some size. */
export function readMask(picture: Frame, size: Size, isLossy: boolean): Frame {
  if (Math.abs(picture.width * size.height / (picture.height * size.width) - 1) > PROPORTION_SLACK) {
    const name = picture.meta.name ?? "a mask";
    throw new InputError(
      `${name}: expected the frames' proportions, ${size.width}x${size.height}, got ${picture.width}x${picture.height}`,
    );
  }
  const cover = coverOf(picture), counts = new Uint32Array(256);
  for (let p = 0; p < cover.length; p++) counts[cover[p]]++;
  // Segmentation tools number their objects, or give each a dark colour.
  const isLabels = !isLossy && counts[255] === 0 && counts.filter(Boolean).length <= MOST_LABELS;
  const table = Uint8Array.from(counts, (_, level) => {
    if (isLabels) return 255 * Math.sign(level);
    return !isLossy ? level : level < CODEC_NOISE ? 0 : level > 255 - CODEC_NOISE ? 255 : level;
  });
  for (let p = 0; p < cover.length; p++) cover[p] = table[cover[p]];
  const grey = frameOfBytes(cover, picture);
  return picture.width === size.width && picture.height === size.height
    ? grey
    : resize(grey, { ...size, filter: "triangle" });
}

/** The part of a grey picture that is not black, if there is any. */
export function maskIn(grey: Frame): FrameMask | undefined {
  const extent = extentOf(grey.data as Uint8Array, grey), area = extent && clipRectangle(widen(extent, 1), grey);
  return area ? { area, cover: crop(grey, area).data as Uint8Array } : undefined;
}
