// Lays cut-outs over the plate, in a way that an image editor can repeat from the layers.
import { colourChannels, createFrame, type Frame, SAMPLE_RANGE } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { toSample } from "../core/pixel_format.ts";
import type { Layer } from "../core/layer.ts";
import { clamp } from "../core/numbers.ts";
import type { ModeJob, ModeResult } from "../engine/mode.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { crop } from "../operators/geometry/crop.ts";
import { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "../selectors/source_picture.ts";
import { FULL_CLAIM } from "./cut/surround.ts";
import { moveBox, whole } from "../vision/rectangles.ts";
import type { PosedCutout } from "./types.ts";

/** Where a body covers this much of a pixel, out of 255, no surround shows over it. */
const SHIELDING_COVER = 96;
/** The difference from the plate, in 8-bit levels, that outweighs a claim that is half as strong again. */
const BOLDER = 24;

/**
 * How much to show of a pixel that a body covers in part. Its colour is part plate, which would be a halo on an earlier
 * pose. This is the share that comes closest to the colour that it would have had with that pose behind it.
 */
function edgeShare(cover: number, { data }: Frame, i: number, picture: Frame, plate: Frame, o: number): number {
  let along = 0, span = (SAMPLE_RANGE[picture.type] / 255) ** 2;
  for (let c = colourChannels(picture) - 1; c >= 0; c--) {
    const below = picture.data[o + c], change = data[i + c] - below;
    along += (below - plate.data[o + c]) * change;
    span += change * change;
  }
  return clamp(1 + (1 - cover) * along / span, 0, Math.min(1, 2 * cover));
}

type PoseBox = Rectangle & { readonly frame: number };

/** The picture so far, with what is known of each of its pixels. */
interface Composite {
  readonly plate: Frame;
  readonly picture: Frame;
  /** The strongest claim. */
  readonly claims: Uint8Array;
  /** How much bodies cover. */
  readonly bodies: Uint8Array;
  readonly blend?: Frame;
  readonly source?: Frame;
}

/** The largest difference in any colour between a pixel of the plate and one of a frame, in 8-bit levels. */
export function gapFrom(plate: Frame, at: number, { data, channels, type }: Frame, p: number): number {
  let most = 0;
  for (let c = colourChannels(plate) - 1; c >= 0; c--) {
    most = Math.max(most, Math.abs(data[p * channels + c] - plate.data[at * channels + c]));
  }
  return most * 255 / SAMPLE_RANGE[type];
}

/** How much to show of pixel `p` of a pose, which lies at pixel `at` of the picture. It stakes the pose's claim. */
function shareAt(
  { body, surround, frame, opacity }: PosedCutout,
  p: number,
  { picture, plate, claims, bodies }: Composite,
  at: number,
): number {
  const cover = body[p], claim = surround[p], rival = claims[at], { channels } = frame;
  // Between like claims, as of two shadows, what differs more from the plate shows.
  const bolder = rival > 0 ? gapFrom(plate, at, frame, p) - gapFrom(plate, at, picture, at) : 0;
  const lead = clamp(claim / (rival + 0.01) * 2 - 1.5 + bolder / BOLDER, 0, 1) *
    Math.max(0, 1 - bodies[at] / SHIELDING_COVER);
  const own = cover % 255 ? edgeShare(cover / 255, frame, p * channels, picture, plate, at * channels) : cover / 255;
  claims[at] = Math.max(rival, claim * opacity);
  bodies[at] = Math.max(bodies[at], cover * opacity);
  return Math.max(own, Math.min(1, claim / FULL_CLAIM) * lead);
}

/** Blends a pixel of a frame into the picture, and returns how much of it shows. */
function blendPixel({ data: from }: Frame, p: number, picture: Frame, at: number, strength: number): number {
  const { data, channels, type } = picture, colours = colourChannels(picture), range = SAMPLE_RANGE[type];
  const i = p * channels, o = at * channels, alpha = colours < channels;
  const share = alpha ? strength * from[i + colours] / range : strength;
  if (share === 0) return 0;
  const total = alpha ? share + (1 - share) * data[o + colours] / range : 1;
  for (let c = 0; c < colours; c++) {
    data[o + c] = toSample(data[o + c] + (from[i + c] - data[o + c]) * share / total, type);
  }
  if (alpha) data[o + colours] = toSample(total * range, type);
  return share;
}

/** Lays down a stretch of a pose from pixel `p` on, and writes its mask, by whose rounded values it goes. */
function layRow(
  pose: PosedCutout,
  mask: Frame,
  p: number,
  composite: Composite,
  at: number,
  length: number,
  label: number,
): void {
  const { body, surround, opacity } = pose, { picture, blend, source } = composite, range = SAMPLE_RANGE[mask.type];
  for (const end = p + length; p < end; p++, at++) {
    if ((body[p] | surround[p]) === 0) continue;
    mask.data[p] = toSample(shareAt(pose, p, composite, at) * range, mask.type);
    const share = blendPixel(pose.frame, p, picture, at, opacity * mask.data[p] / range);
    if (blend) blend.data[at] = toSample(blend.data[at] + (range - blend.data[at]) * share, mask.type);
    if (source && share > 0.5 * opacity) source.data[at] = label;
  }
}

/** The picture of some poses, from the bottom up, over a part of the plate; with the side pictures that are wanted. */
export function layDown(
  wholePlate: Frame,
  poses: readonly PosedCutout[],
  canvas: Rectangle,
  { wanted, offset }: Pick<ModeJob<unknown>, "wanted" | "offset">,
): ModeResult {
  const plate = crop(wholePlate, canvas), picture = { ...plate, data: plate.data.slice() };
  const claims = new Uint8Array(plate.width * plate.height);
  const blend = wanted.includes("blend") ? createFrame({ ...plate, channels: 1 }) : undefined;
  const source = wanted.includes("source") ? createFrame({ ...plate, ...SOURCE_FORMAT }) : undefined;
  const composite = { plate, picture, claims, bodies: claims.slice(), blend, source }, poseBoxes: PoseBox[] = [];
  const layers: Layer[] | undefined = wanted.includes("layers")
    ? [{ name: "Plate", frame: plate, x: 0, y: 0, opacity: 1 }]
    : undefined;
  source?.data.fill(NO_SOURCE);
  for (const pose of poses) {
    const { frame, name, opacity, position } = pose, left = pose.x - canvas.x, top = pose.y - canvas.y;
    const place = clipRectangle(moveBox(whole(frame), left, top), picture);
    if (!place) continue;
    const part = moveBox(place, -left, -top), mask = createFrame({ ...frame, channels: 1 });
    for (let row = 0; row < place.height; row++) {
      const p = (part.y + row) * frame.width + part.x, at = (place.y + row) * picture.width + place.x;
      layRow(pose, mask, p, composite, at, place.width, sourceSample(position, offset));
    }
    layers?.push({ name, frame: crop(frame, part), mask: crop(mask, part), x: place.x, y: place.y, opacity });
    const box = clipRectangle(moveBox(pose.box, -canvas.x, -canvas.y), picture);
    if (box) poseBoxes.push({ frame: position + offset, ...box });
  }
  return {
    picture,
    pictures: { ...blend && { blend }, ...source && { source } },
    ...layers && { layers },
    report: { poseBoxes: poseBoxes.sort((a, b) => a.frame - b.frame) },
  };
}
