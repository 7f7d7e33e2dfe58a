// Puts the user's masks and a matte between a subject and its poses.
import { guarded, pluginFault } from "../../core/definition.ts";
import { IDENTITY } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Bound } from "../../core/steps.ts";
import type { Clip } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { NumberedMask } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { viewFrames } from "../../register/layout.ts";
import { planeWarp } from "../../register/warp.ts";
import { extentOf } from "../../vision/masks.ts";
import { moveBox, widen } from "../../vision/rectangles.ts";
import type { MaskedSubject, Matte, MatteJob } from "../steps.ts";
import type { Cutout, MovingSubject } from "../types.ts";
import type { FrameMask } from "./cut_mask.ts";
import { maskOnCanvas, wholeMask } from "./frame_masks.ts";
import type { Framing, GivenMasks } from "./given_masks.ts";
import { reconciled } from "./reconcile.ts";

/** Masks by the position of their frames. `undefined` says that a frame has no subject. */
export type MaskTable = ReadonlyMap<number, FrameMask | undefined>;

/** Makes the masks and the poses of a subject. */
export interface Cutter {
  /** Its own masks of some frames. */
  masks(positions: readonly number[]): Promise<MaskTable>;
  /** The poses of some frames: with the masks in the table, and else with its own. */
  cutouts(positions: readonly number[], masks: MaskTable, withShadows: boolean): Promise<Cutout[]>;
}

/** What may change the masks. */
export interface Mending {
  readonly run: Run;
  /** The frames as the camera took them. */
  readonly source: Clip;
  readonly framing: Framing;
  /** The number of the first frame. */
  readonly offset: number;
  readonly given?: GivenMasks;
  readonly matte?: Bound<Matte>;
}

/** A matte sees this much around the body, as a share of its longer side. Parts that were missed must lie in it. */
const MATTE_MARGIN = 0.2;

function areaForMatte({ area, cover }: FrameMask, { size }: Framing): Rectangle | null | undefined {
  const body = extentOf(cover, area);
  return body &&
    clipRectangle(
      widen(moveBox(body, area.x, area.y), Math.ceil(MATTE_MARGIN * Math.max(body.width, body.height))),
      size,
    );
}

async function refined(
  masks: MaskTable,
  { definition, options }: Bound<Matte>,
  { run, source, framing }: Mending,
): Promise<MaskTable> {
  const jobs = [...masks].flatMap(([position, mask]) => {
    const area = mask && areaForMatte(mask, framing);
    return area ? [{ position, area, own: mask }] : [];
  });
  const views = await viewFrames(source.pick(jobs.map(({ position }) => position)), {
    areas: jobs.map(({ area }) => area),
  });
  const better = new Map(masks);
  let done = 0;
  for await (const frame of readFrames(run, views)) {
    const { position, area, own } = jobs[done++], mask = maskOnCanvas(own, planeWarp(IDENTITY), area);
    const job: MatteJob<typeof options> = {
      frame,
      mask,
      options,
      run,
      resize: (picture, { width, height }) => resize(picture, { width, height, filter: "triangle" }),
      reconcile: (other) => reconciled(mask, other, frame),
    };
    const cover = await guarded(definition, () => definition.refine(job));
    if (!(cover instanceof Uint8Array) || cover.length !== mask.length) {
      throw pluginFault(definition, `must return a Uint8Array of ${mask.length} bytes, one for each pixel`);
    }
    better.set(position, { area, cover });
    run.progress("matting", done, jobs.length);
  }
  return better;
}

/** A subject whose poses are cut with the user's masks where there are any, and else through the matte. */
export function mended(subject: Omit<MovingSubject, "cutOut">, cutter: Cutter, mending: Mending): MaskedSubject {
  const { given, matte, framing, offset } = mending, known = new Map<number, FrameMask | undefined>();
  const shown = new Set(subject.positions);

  /** Adds the masks of some frames to those that are known. Unless `all` are needed, the cutter's own are left to it. */
  async function learn(positions: readonly number[], all: boolean): Promise<void> {
    const open = positions.filter((position) => !known.has(position)),
      own = open.filter((position) => !given?.has(position) && shown.has(position));
    for (const [position, mask] of await given?.read(open) ?? []) known.set(position, mask);
    if (own.length === 0 || !(all || matte)) return;
    const masks = await cutter.masks(own);
    for (const [position, mask] of matte ? await refined(masks, matte, mending) : masks) known.set(position, mask);
  }

  return {
    ...subject,
    positions: [...new Set([...shown, ...given?.positions ?? []])].sort((a, b) => a - b),
    async cutOut(positions, { shadows = true } = {}): Promise<Cutout[]> {
      await learn(positions, false);
      const changed = new Map([...known].filter(([position]) => matte || given?.has(position)));
      const present = positions.filter((position) =>
        changed.has(position) ? changed.get(position) : shown.has(position)
      );
      return await cutter.cutouts(present, changed, shadows);
    },
    async masksOf(positions): Promise<NumberedMask[]> {
      await learn(positions, true);
      return positions.map((position) => ({
        frame: position + offset,
        picture: () => wholeMask(known.get(position), framing.whole, framing.origin),
      }));
    },
  };
}
