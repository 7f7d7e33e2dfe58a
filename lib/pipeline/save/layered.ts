// Writes a picture with its layers, or frames as layers.
import type { ByteSink } from "../../core/codec.ts";
import { guarded, pluginFault } from "../../core/definition.ts";
import { InputError } from "../../core/errors.ts";
import { isFrame } from "../../core/frame.ts";
import type { Layer, LayeredPicture } from "../../core/layer.ts";
import type { Frames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import type { Encoding } from "../../engine/write.ts";
import { layersOfFrames } from "../../layers/frames.ts";

/** Refuses a layer that a program has made wrongly. */
export function checkLayer({ name, frame, mask, x, y, opacity }: Layer, at: number): void {
  const masked = mask === undefined || (isFrame(mask) && mask.width === frame?.width && mask.height === frame.height);
  const placed = Number.isInteger(x) && Number.isInteger(y) && opacity >= 0 && opacity <= 1;
  if (typeof name === "string" && isFrame(frame) && masked && placed) return;
  throw new InputError(
    `layer ${at}: expected a name, a frame, whole x and y, an opacity from 0 to 1, and any mask in the frame's size`,
  );
}

/** The only frame with the given layers; with none given, a layer for each frame. */
export async function gatherLayers(run: Run, frames: Frames, layers?: readonly Layer[]): Promise<LayeredPicture> {
  const all = await Array.fromAsync(readFrames(run, frames));
  if (all.length === 0) throw new InputError("expected at least one frame to write, got none");
  return layers?.length ? { picture: all[0], layers } : layersOfFrames(all);
}

/** Writes one file of layers. */
export async function writeLayers(
  layered: LayeredPicture,
  sink: ByteSink,
  { codec, settings }: Encoding,
): Promise<void> {
  const bytes = await guarded(codec, () => codec.encodeLayers?.(layered, settings));
  if (!(bytes instanceof Uint8Array)) throw pluginFault(codec, "returned no Uint8Array from encodeLayers()");
  await sink.write(bytes);
}
