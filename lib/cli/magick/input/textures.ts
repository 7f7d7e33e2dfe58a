// The images that a drawing or a made image names within itself.
import { UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import type { Size } from "../../../core/geometry.ts";
import { statIfThere } from "../../../host/files.ts";
import { tiledFrame } from "../../../operators/drawing/made/tiled.ts";
import type { Command } from "../options/option.ts";
import { parseGeometry } from "../parse/geometry.ts";

/** The first image of a name. It may have come from a file, so it runs no command, and is no list that could loop. */
export async function innerImage(command: Command, name: string): Promise<Frame> {
  if (name.startsWith("@") && !statIfThere(name)) throw new UsageError(`expected an image, got the list ${name}`);
  return await command.readFrame(name, true);
}

/** A tile repeated over an area, from its `-tile-offset`. */
export function repeatTile({ settings, run }: Command, tile: Frame, { width, height }: Size): Frame {
  const { x, y } = parseGeometry(settings.defines["tile-offset"] ?? "+0+0");
  return tiledFrame(tile, { width, height, x, y, limits: run.limits });
}
