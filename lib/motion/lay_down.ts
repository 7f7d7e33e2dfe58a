// Lays cut-outs over the plate, in a way that an image editor can repeat from the layers.
import { colourChannels, createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { toSample } from "../core/pixel_format.ts";
import type { Layer, ModeJob, ModeResult } from "../engine/mode.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { crop } from "../operators/geometry/crop.ts";
import { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "../selectors/source_picture.ts";
import type { Cutout, PosedCutout } from "./types.ts";

/** How much of each pixel of the picture the poses so far cover, from 0 to 255. */
interface Taken {
  readonly byBodies: Uint8Array;
  readonly byAnything: Uint8Array;
}

/**
 * A body covers everything. A shadow stays under the earlier bodies, and the surround, which saves whatever is too
 * faint to be cut out, goes only on the bare plate. So neither leaves a halo.
 */
function maskFor(
  { body, shadow, surround, frame }: Cutout,
  left: number,
  top: number,
  picture: Frame,
  taken: Taken,
): Frame {
  const mask = createFrame({ ...frame, channels: 1 }), scale = SAMPLE_RANGE[frame.type] / 255;
  for (let y = 0, p = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++, p++) {
      const column = left + x, row = top + y, at = row * picture.width + column;
      if (!(body[p] | surround[p]) || column < 0 || row < 0 || column >= picture.width || row >= picture.height) {
        continue;
      }
      const free = (cover: Uint8Array): number => Math.max(0, 1 - cover[at] / 128);
      const share = Math.max(body[p], shadow[p] * free(taken.byBodies), surround[p] * free(taken.byAnything));
      mask.data[p] = toSample(share * scale, frame.type);
      taken.byBodies[at] = Math.max(taken.byBodies[at], body[p]);
      taken.byAnything[at] = Math.max(taken.byAnything[at], body[p], shadow[p]);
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
  const pixels = plate.width * plate.height, range = SAMPLE_RANGE[plate.type];
  const taken = { byBodies: new Uint8Array(pixels), byAnything: new Uint8Array(pixels) };
  const blend = wanted.includes("blend") ? createFrame({ ...plate, channels: 1 }) : undefined;
  const source = wanted.includes("source") ? createFrame({ ...plate, ...SOURCE_FORMAT }) : undefined;
  const layers: Layer[] = [{ name: "Plate", frame: plate, x: 0, y: 0, opacity: 1 }];
  source?.data.fill(NO_SOURCE);
  for (const pose of poses) {
    const left = pose.x - canvas.x, top = pose.y - canvas.y, { width, height } = pose.frame;
    const place = clipRectangle({ x: left, y: top, width, height }, picture);
    if (!place) continue;
    const part = { ...place, x: place.x - left, y: place.y - top }, { name, opacity } = pose;
    const mask = crop(maskFor(pose, left, top, picture, taken), part);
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
