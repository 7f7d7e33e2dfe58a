// Frames to and from the picture types of the web and of imagescript. Both hold 8-bit RGBA.
import { InputError } from "../../core/errors.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { ScriptImage } from "../../host/delegates/imagescript.ts";

function copiedFrame(width: number, height: number, samples: ArrayLike<number> | undefined): Frame {
  const frame = { width, height, channels: 4, type: "u8", data: new Uint8Array(samples ?? []), meta: {} };
  if (isFrame(frame)) return frame;
  throw new InputError(`expected ${width}x${height} pixels of RGBA, got ${samples?.length ?? "no"} samples`);
}

/**
 * A copy of a frame as the web's `ImageData`.
 *
 * ```ts
 * import { fromImageData, toImageData } from "../../../mod.ts";
 *
 * console.log(toImageData(fromImageData(new ImageData(4, 3))).width);
 * ```
 */
export function toImageData(frame: Frame): ImageData {
  const { data } = convertFrame(frame, { channels: 4, type: "u8" });
  return new ImageData(new Uint8ClampedArray(data), frame.width, frame.height);
}

/** A copy of the web's `ImageData` as a frame. Half floats stay floats. */
export function fromImageData({ width, height, data }: Pick<ImageData, "width" | "height" | "data">): Frame {
  const frame = copiedFrame(width, height, data);
  return data.BYTES_PER_ELEMENT === 1 ? frame : { ...frame, type: "f32", data: Float32Array.from(data) };
}

/**
 * A copy of a frame as an `Image` of imagescript, whose type may be passed as `Image`.
 * It loads that package, which needs `--allow-ffi` and `--allow-env`.
 */
export async function toImageScript<Image extends ScriptImage = ScriptImage>(frame: Frame): Promise<Image> {
  const image: ScriptImage = await (await import("../../host/delegates/imagescript.ts")).imageOfFrame(frame);
  return image as Image;
}

/** A copy of an `Image` of imagescript as a frame. */
export function fromImageScript({ width, height, bitmap }: ScriptImage): Frame {
  return copiedFrame(width, height, bitmap);
}
