import type { Frame, Header } from "../../core/frame.ts";
import { pageOf } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Frames, FramesLike } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { composeInto, type Composing, makesHoles } from "../composing/composite.ts";
import { withPage } from "../geometry/canvas.ts";
import { canvasFor, greatest, headersOf, inOwnRun } from "./canvas.ts";

/** How layers become one picture. Each lies where its `meta.page` says. */
export interface FlattenOptions extends Composing {
  /** The canvas of the first layer, which is the default; that one grown to the right and down; or just the layers. */
  readonly canvas?: "first" | "grown" | "layers";
  /** What lies below them all; white by default. */
  readonly background?: ColourLike;
}

/** The rectangle that some layers take up on their canvas. */
export function boundsOfLayers(headers: readonly Header[]): Rectangle {
  const areas = headers.map((header) => ({ ...pageOf(header), width: header.width, height: header.height }));
  const x = 0 - greatest(areas.map(({ x }) => -x)), y = 0 - greatest(areas.map(({ y }) => -y));
  const right = greatest(areas.map(({ x, width }) => x + width));
  return { x, y, width: right - x, height: greatest(areas.map(({ y, height }) => y + height)) - y };
}

function areaOf(headers: readonly Header[], canvas: FlattenOptions["canvas"] = "first"): Rectangle {
  const first = { ...pageOf(headers[0]), x: 0, y: 0 }, all = boundsOfLayers(headers);
  if (canvas !== "grown") return canvas === "first" ? first : all;
  return {
    ...first,
    width: Math.max(first.width, all.x + all.width),
    height: Math.max(first.height, all.y + all.height),
  };
}

/** {@linkcode flatten} within a run. */
export async function flattenWithin(run: Run, frames: Frames, options: FlattenOptions): Promise<Frame> {
  const clip = await toClip(run, frames), headers = headersOf(clip), area = areaOf(headers, options.canvas);
  const opaque = headers[0].channels % 2 === 1 || !makesHoles(options, true);
  const canvas = canvasFor(run, headers, area, parseColour(options.background ?? "white"), { opaque });
  for await (const layer of readFrames(run, clip)) {
    const { x, y } = pageOf(layer);
    composeInto(canvas, layer, x - area.x, y - area.y, options);
  }
  const { width, height } = headers[0].meta.page ?? headers[0], merged = options.canvas === "layers";
  const page = { ...area, width: width || area.width, height: height || area.height };
  return withPage({ ...canvas, meta: { ...canvas.meta, dispose: undefined } }, merged ? page : undefined);
}

/**
 * Lays frames over each other, from the first at the bottom.
 *
 * ```ts
 * import { flatten, open, step } from "../../../mod.ts";
 *
 * await flatten(step(await open("demo:"), 12), { compose: "darken" });
 * ```
 */
export function flatten(frames: FramesLike, options: FlattenOptions = {}): Promise<Frame> {
  return inOwnRun(frames, (run, all) => flattenWithin(run, all, options));
}
