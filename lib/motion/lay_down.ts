// Lays cut-outs over the plate, in a way that an image editor can repeat from the layers.
import { colourChannels, createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { toSample } from "../core/pixel_format.ts";
import type { Layer } from "../core/layer.ts";
import type { ModeJob, ModeResult } from "../engine/mode.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { crop } from "../operators/geometry/crop.ts";
import { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "../selectors/source_picture.ts";
import { FULL_CLAIM } from "./cut/surround.ts";
import { clamp } from "./grid.ts";
import type { Cutout, PosedCutout } from "./types.ts";

/** The claim of a body, which no surround can match. */
const BODY_CLAIM = 255;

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

/** A pose's mask over the picture so far. `claims` holds the strongest claim on each pixel, and is brought up to date. */
function maskFor(
  { body, surround, frame }: Cutout,
  left: number,
  top: number,
  picture: Frame,
  plate: Frame,
  claims: Uint8Array,
): Frame {
  const mask = createFrame({ ...frame, channels: 1 }), { width, height, channels, type } = frame;
  for (let y = Math.max(0, -top); y < Math.min(height, picture.height - top); y++) {
    for (let x = Math.max(0, -left); x < Math.min(width, picture.width - left); x++) {
      const p = y * width + x, at = (top + y) * picture.width + left + x, cover = body[p], claim = surround[p];
      if (!(cover | claim)) continue;
      const rival = claims[at], lead = rival === BODY_CLAIM ? 0 : clamp(claim / (rival + 0.01) * 2 - 1.5, 0, 1);
      const own = cover % 255
        ? edgeShare(cover / 255, frame, p * channels, picture, plate, at * channels)
        : cover / 255;
      mask.data[p] = toSample(Math.max(own, Math.min(1, claim / FULL_CLAIM) * lead) * SAMPLE_RANGE[type], type);
      claims[at] = cover > 32 ? BODY_CLAIM : Math.max(rival, Math.min(claim, BODY_CLAIM - 1));
    }
  }
  return mask;
}

/** Blends a layer that lies wholly on the picture into it, and tells `covered` how much shows at each pixel. */
function flatten(
  { frame, mask, x, y, opacity }: Layer,
  picture: Frame,
  covered: (at: number, share: number) => void,
): void {
  const { data, channels, type } = picture, colours = colourChannels(picture), range = SAMPLE_RANGE[type];
  const alpha = hasAlpha(picture);
  for (let row = 0, p = 0; row < frame.height; row++) {
    for (let at = (y + row) * picture.width + x, end = at + frame.width; at < end; at++, p++) {
      const i = p * channels, o = at * channels;
      const share = opacity * mask!.data[p] / range * (alpha ? frame.data[i + colours] / range : 1);
      if (share === 0) continue;
      const total = alpha ? share + (1 - share) * data[o + colours] / range : 1;
      for (let c = 0; c < colours; c++) {
        data[o + c] = toSample(data[o + c] + (frame.data[i + c] - data[o + c]) * share / total, type);
      }
      if (alpha) data[o + colours] = toSample(total * range, type);
      covered(at, share);
    }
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
  const claims = new Uint8Array(plate.width * plate.height), range = SAMPLE_RANGE[plate.type];
  const blend = wanted.includes("blend") ? createFrame({ ...plate, channels: 1 }) : undefined;
  const source = wanted.includes("source") ? createFrame({ ...plate, ...SOURCE_FORMAT }) : undefined;
  const layers: Layer[] = [{ name: "Plate", frame: plate, x: 0, y: 0, opacity: 1 }];
  source?.data.fill(NO_SOURCE);
  for (const pose of poses) {
    const left = pose.x - canvas.x, top = pose.y - canvas.y, { width, height } = pose.frame;
    const place = clipRectangle({ x: left, y: top, width, height }, picture);
    if (!place) continue;
    const part = { ...place, x: place.x - left, y: place.y - top }, { name, opacity } = pose;
    const mask = crop(maskFor(pose, left, top, picture, plate, claims), part);
    layers.push({ name, frame: crop(pose.frame, part), mask, x: place.x, y: place.y, opacity });
    flatten(layers.at(-1)!, picture, (at, share) => {
      if (blend) blend.data[at] = toSample(blend.data[at] + (range - blend.data[at]) * share, plate.type);
      if (source && share >= 0.5 * opacity) source.data[at] = sourceSample(pose.position, offset);
    });
  }
  return {
    picture,
    pictures: { ...blend && { blend }, ...source && { source } },
    ...wanted.includes("layers") && { layers },
  };
}
