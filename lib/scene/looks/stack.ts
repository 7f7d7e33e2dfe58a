// A picture that is built up from layers, so that an image editor shows the same.
import { type Channels, createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Layer } from "../../core/layer.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import type { ModeJob, ModeResult } from "../../engine/mode.ts";
import { composeInto } from "../../operators/composing/composite.ts";
import type { ComposeMethod } from "../../operators/composing/methods.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "../../selectors/source_picture.ts";
import { moveBox } from "../../vision/rectangles.ts";
import { boxOf, type Sprite } from "./sprite.ts";

/** How a sprite goes on the stack. */
export interface Laying {
  readonly name: string;
  readonly opacity?: number;
  readonly blend?: ComposeMethod;
  /** Of a pose: its frame's position, and the bounds of its body in the picture. */
  readonly pose?: { readonly position: number; readonly box: Rectangle };
}

/** Lays RGBA pixels over a frame, which it changes. */
export function layOver(base: Frame, { frame, x, y }: Sprite, opacity = 1): void {
  composeInto(base, frame, x, y, { compose: "dissolve", args: [opacity, 1], clip: true });
}

/** A sprite that lies within a picture, with the colours that a blend mode gives it there, and its own alpha. */
export function blended(sprite: Sprite, picture: Frame, compose: ComposeMethod): Sprite {
  const under = convertFrame(crop(picture, boxOf(sprite)), { channels: 4 }),
    mixed = { ...under, data: under.data.slice() };
  const own = sprite.frame.data, solid = { ...sprite.frame, data: own.slice() };
  for (let i = 3; i < own.length; i += 4) solid.data[i] = SAMPLE_RANGE[solid.type];
  composeInto(mixed, solid, 0, 0, { compose });
  for (let i = 3; i < own.length; i += 4) mixed.data[i] = own[i];
  return { ...sprite, frame: mixed };
}

/** The part of a sprite that lies within a picture. */
export function clipped(sprite: Sprite, picture: Frame): Sprite | undefined {
  const place = clipRectangle(boxOf(sprite), picture);
  return place
    ? { frame: crop(sprite.frame, moveBox(place, -sprite.x, -sprite.y)), x: place.x, y: place.y }
    : undefined;
}

export class Stack {
  readonly #picture: Frame;
  readonly #offset: number;
  readonly #layers?: Layer[];
  readonly #blend?: Frame;
  readonly #source?: Frame;
  readonly #poseBoxes: (Rectangle & { frame: number })[] = [];

  /** With `inColour`, a grey plate is made ready for coloured layers. */
  constructor(plate: Frame, { wanted, offset }: Pick<ModeJob<unknown>, "wanted" | "offset">, inColour: boolean) {
    const frame = inColour ? convertFrame(plate, { channels: 3 + Number(hasAlpha(plate)) as Channels }) : plate;
    this.#picture = { ...frame, data: frame.data.slice() };
    this.#offset = offset;
    if (wanted.includes("layers")) this.#layers = [{ name: "Plate", frame, x: 0, y: 0, opacity: 1 }];
    if (wanted.includes("blend")) this.#blend = createFrame({ ...plate, channels: 1 });
    if (wanted.includes("source")) this.#source = createFrame({ ...plate, ...SOURCE_FORMAT });
    this.#source?.data.fill(NO_SOURCE);
  }

  #note({ frame: { data, width, height, type }, x, y }: Sprite, opacity: number, position?: number): void {
    const blend = this.#blend, source = this.#source, range = SAMPLE_RANGE[type];
    for (let row = 0, i = 3; (blend || source) && row < height; row++) {
      for (let at = (y + row) * this.#picture.width + x, end = at + width; at < end; at++, i += 4) {
        if (blend) blend.data[at] = toSample(blend.data[at] + (1 - blend.data[at] / range) * data[i] * opacity, type);
        if (source && position !== undefined && data[i] > range / 2) {
          source.data[at] = sourceSample(position, this.#offset);
        }
      }
    }
  }

  /** Adds a layer. Not every format has blend modes, so the layer holds the colours that its mode gives. */
  add(whole: Sprite, { name, opacity = 1, blend = "over", pose }: Laying): void {
    const picture = this.#picture, part = clipped(whole, picture);
    if (!part) return;
    const sprite = blend === "over" ? part : blended(part, picture, blend);
    layOver(picture, sprite, opacity);
    this.#note(sprite, opacity, pose?.position);
    const channels = picture.channels > 2 ? 4 : 2;
    this.#layers?.push({ name, ...sprite, frame: convertFrame(sprite.frame, { channels }), opacity });
    const box = pose && clipRectangle(pose.box, picture);
    if (box) this.#poseBoxes.push({ frame: pose.position + this.#offset, ...box });
  }

  get result(): ModeResult {
    const blend = this.#blend, source = this.#source, layers = this.#layers;
    return {
      picture: this.#picture,
      pictures: { ...blend && { blend }, ...source && { source } },
      ...layers && { layers },
      report: { poseBoxes: this.#poseBoxes.toSorted((a, b) => a.frame - b.frame) },
    };
  }
}
