// A plate without the subject, stitched from a few frames of a camera that moves.
import { type Channels, colourChannels, type Frame } from "../../core/frame.ts";
import { IDENTITY, invert, shifting } from "../../core/matrix.ts";
import { mapFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import type { ToneCurves } from "../../register/tone_curves.ts";
import { reframed, type Warp } from "../../register/warp.ts";
import { centreOf } from "../../vision/rectangles.ts";
import { sketchOf, type SourceFootage } from "../footage.ts";
import { cellsOf, frameOfSketch, type Sketch } from "../sketch.ts";
import type { Footage } from "../types.ts";
import { bendInTurn } from "./bend.ts";
import { Blend, draw, type Drawing, type Share, shareOf } from "./blend.ts";
import { chooseKeys, detailOf, relativeSharpness } from "./keys.ts";
import { labelCells } from "./labels.ts";
import type { Placing } from "./placing.ts";
import { type SmallCanvas, smallCanvasOf, tileOf, toFullBox, viewOf } from "./tile.ts";
import { type Consensus, factorAt, shade, type Shading, shadingOf, toneConsensus } from "./tones.ts";

/** A frame's part in the panorama. */
interface Piece extends Share {
  readonly position: number;
  /** From the small canvas to the frame's small copy. */
  readonly warp: Warp;
  readonly shading?: Shading;
}

/** How a panorama is made, worked out on small copies. It is plain data. */
export interface Panorama {
  readonly placing: Placing;
  readonly canvas: SmallCanvas;
  readonly pieces: readonly Piece[];
  /** For each cell, which of the `keys` it shows, or `UNSEEN`. */
  readonly labels: Uint16Array;
  /** The positions of the frames that the labels stand for. */
  readonly keys: readonly number[];
  /** The tones that frames are given, unless they are to keep their own. */
  readonly tones?: Consensus;
  /** The panorama on the small canvas, in shared memory. */
  readonly picture: Sketch;
}

export function planPanorama(
  footage: Footage,
  masks: readonly Uint8Array[],
  placing: Placing,
  matchesTones: boolean,
): Panorama {
  const { positions, frames, size } = footage, canvas = smallCanvasOf(placing, footage), lost = new Set(placing.lost);
  const sharpness = relativeSharpness(frames.map((frame, i) => detailOf(sketchOf(frame), size, masks[i], false)));
  const worth = sharpness.map((share, i) => lost.has(positions[i]) ? 0 : share);
  const keys = chooseKeys(positions.map((position) => placing.boxes[position]), worth);
  const views = keys.map((i) => viewOf(canvas, placing, positions[i], sketchOf(frames[i]), masks[i]));
  const straight = views.map((view) => tileOf(view, canvas)),
    tiles = placing.bends ? bendInTurn(straight, canvas) : straight;
  const tones = matchesTones ? toneConsensus(tiles, canvas) : undefined;
  const shadings = tiles.map((tile) => tones && shadingOf(tile, tones));
  tiles.forEach(({ pixels, box }, k) =>
    shadings[k] && shade(frameOfSketch(pixels, box), shadings[k], shifting(box.x, box.y))
  );
  const labels = labelCells(tiles, keys.map((i) => sharpness[i]), canvas);
  const blend = new Blend({ width: canvas.width, height: canvas.height, channels: 4, type: "u8" }, IDENTITY);
  const pieces = tiles.flatMap(({ position, warp, pixels, box }, k) => {
    const share = shareOf(labels, cellsOf(canvas), k);
    if (share) blend.add(frameOfSketch(pixels, box), box, share);
    return share ? [{ ...share, position, warp, shading: shadings[k] }] : [];
  });
  return {
    placing,
    canvas,
    pieces,
    labels,
    keys: keys.map((i) => positions[i]),
    tones,
    picture: sketchOf(blend.picture),
  };
}

/** For each frame that the plate is made of, its gains in the middle of its piece. */
export function tonesOfFrames({ placing, pieces }: Panorama): { curves?: ToneCurves }[] {
  const tones = placing.warps.map((): { curves?: ToneCurves } => ({}));
  for (const { position, shading, box } of pieces) {
    tones[position].curves = shading && [0, 1, 2].map((c) => [0, factorAt(shading, ...centreOf(box), c)]);
  }
  return tones;
}

/** A warp between the small canvas and a small copy, as one between the full canvas and the frame. */
export function atFullSize(warp: Warp, { fromFull }: SmallCanvas): Warp {
  return reframed(warp, fromFull, invert(fromFull));
}

/** Draws a frame on a part of the canvas. */
export const drawFrame: Task<FrameJob<Drawing>, Frame> = defineTask({
  name: "stitching",
  home: "marey:scene",
  run: ({ frame, options }) => draw(frame, options),
});

/** The panorama at full size, in shared memory. It is transparent where no frame shows the scenery. */
export async function renderPanorama(
  run: Run,
  { source }: SourceFootage,
  { placing, canvas, pieces }: Panorama,
): Promise<Frame> {
  const header = source.items[0].header!, channels = colourChannels(header) + 1 as Channels;
  const blend = new Blend({ ...placing.canvas, channels, type: header.type }, canvas.fromFull);
  const shown = pieces.flatMap((piece) => {
    const area = clipRectangle(toFullBox(canvas, piece.box), placing.canvas);
    return area ? [{ piece, area }] : [];
  });
  const drawingOf = (i: number): Drawing => {
    const { piece: { warp, shading }, area } = shown[i];
    return { warp: atFullSize(warp, canvas), area, shading, toSmall: canvas.fromFull };
  };
  let done = 0;
  for await (
    const drawn of mapFrames(
      run,
      source.pick(shown.map(({ piece }) => piece.position)),
      drawFrame,
      drawingOf,
    )
  ) {
    blend.add(drawn, shown[done].area, shown[done++].piece);
  }
  return blend.picture;
}
