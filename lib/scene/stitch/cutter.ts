// Cuts poses out of their own frames, and bends each onto the panorama.
import type { Frame } from "../../core/frame.ts";
import { expectPlans } from "../../engine/fetch.ts";
import { mapFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { Arena } from "../../kernels/arena.ts";
import { remap } from "../../operators/geometry/warp.ts";
import { flowPyramid, opticalFlow } from "../../vision/optical_flow.ts";
import { nearestIndex, sketchOf, smallSketches, type SourceFootage } from "../footage.ts";
import type { FrameMask } from "../matte/cut_mask.ts";
import type { Cutter, MaskTable } from "../matte/mending.ts";
import { hasFlow } from "../motion/detect.ts";
import { frameOfBytes, lumaPlane, type Sketch } from "../sketch.ts";
import type { Cutout } from "../types.ts";
import { bent } from "./bend.ts";
import { atFullSize, type Panorama } from "./panorama.ts";
import { findMask, placePose, type PoseRequest } from "./pose.ts";
import { tileOf, toFullBox, viewOf } from "./tile.ts";
import { shadingOf } from "./tones.ts";

/** What poses are cut from. */
export interface Stitched {
  readonly run: Run;
  readonly footage: SourceFootage;
  readonly masks: readonly Uint8Array[];
  readonly panorama: Panorama;
  plate(): Promise<Frame>;
}

/** The mask of a frame that was not analysed: that of the nearest one, carried over by the flow. */
function carriedMask({ footage, masks }: Stitched, position: number, sketch: Sketch): Uint8Array {
  const { size, frames } = footage, nearest = nearestIndex(footage, position);
  if (!hasFlow(footage)) return masks[nearest];
  using arena = new Arena();
  const [from, to] = [sketch, sketchOf(frames[nearest])].map((own) => flowPyramid(arena, lumaPlane(own, size, arena)));
  const { us, vs } = opticalFlow(arena, from, to);
  const xs = us.map((u, p) => u + p % size.width), ys = vs.map((v, p) => v + Math.floor(p / size.width));
  return remap(frameOfBytes(masks[nearest], size), xs, ys, { filter: "bilinear", outside: "edge" }).data as Uint8Array;
}

type Placed = Omit<PoseRequest, "withShadow">;

/** For each of some frames, a function that works out how it goes onto the panorama. */
async function placings(stitched: Stitched, positions: readonly number[]): Promise<(index: number) => Placed> {
  const { run, footage, masks, panorama: { canvas, placing, picture, tones } } = stitched, { size, gain } = footage;
  const others = positions.filter((position) => !footage.positions.includes(position));
  await expectPlans(run, footage.source.pick(positions).items);
  const sketches = await smallSketches(run, footage, others), plate = await stitched.plate();
  return (index) => {
    const position = positions[index], known = footage.positions.indexOf(position);
    const sketch = known < 0 ? sketches[others.indexOf(position)] : sketchOf(footage.frames[known]);
    const mask = known < 0 ? carriedMask(stitched, position, sketch) : masks[known];
    const straight = tileOf(viewOf(canvas, placing, position, sketch, mask), canvas),
      tile = placing.bends ? bent(straight, picture, canvas) : straight;
    const box = toFullBox(canvas, tile.box), shading = tones && shadingOf(tile, tones);
    return {
      position,
      rough: frameOfBytes(mask, size),
      plate,
      warp: atFullSize(tile.warp, canvas),
      box,
      gain,
      shading,
      toSmall: canvas.fromFull,
    };
  };
}

/** So many frames are placed at a time, which bounds the memory. */
const BATCH = 48;

export function stitchedCutter(stitched: Stitched): Cutter {
  const { run, footage: { source } } = stitched, own = new Map<number, FrameMask | undefined>();
  return {
    async masks(positions): Promise<MaskTable> {
      const open = positions.filter((position) => !own.has(position));
      for (let start = 0; start < open.length; start += BATCH) {
        const batch = open.slice(start, start + BATCH);
        let done = 0;
        for await (const mask of mapFrames(run, source.pick(batch), findMask, await placings(stitched, batch))) {
          own.set(batch[done++], mask);
        }
      }
      return new Map(positions.map((position) => [position, own.get(position)]));
    },
    async cutouts(positions, masks, withShadow): Promise<Cutout[]> {
      const placed = await placings(stitched, positions), cutouts: Cutout[] = [];
      const requestOf = (i: number): PoseRequest => ({
        ...placed(i),
        withShadow,
        mask: masks.get(positions[i]) ?? own.get(positions[i]),
      });
      let done = 0;
      for await (const { mask, cutout } of mapFrames(run, source.pick(positions), placePose, requestOf)) {
        const position = positions[done++];
        if (!masks.has(position)) own.set(position, mask);
        if (cutout) cutouts.push(cutout);
      }
      return cutouts;
    },
  };
}
