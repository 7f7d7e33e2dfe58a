// Puts the user's masks, a matte and the user's brush strokes between a subject and its poses.
import { guarded, pluginFault } from "../../core/definition.ts";
import { IDENTITY } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Bound } from "../../core/steps.ts";
import type { Clip } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { NumberedMask } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { viewFrames } from "../../register/layout.ts";
import { planeWarp } from "../../register/warp.ts";
import { extentOf } from "../../vision/masks.ts";
import { bounds, moveBox, widen } from "../../vision/rectangles.ts";
import { recalledCutouts } from "../kept.ts";
import type { MaskedSubject, Matte, MatteJob } from "../steps.ts";
import type { BrushStroke, Cutout, MovingSubject } from "../types.ts";
import { areaOfStroke, brushed } from "./brush.ts";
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
  readonly strokes: readonly BrushStroke[];
  /** What the subject and the matte are known by in the run's memo. */
  readonly key: string;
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

function strokesOn(position: number, { strokes }: Mending): BrushStroke[] {
  return strokes.filter((stroke) => stroke.position === position);
}

/** A frame's mask after its strokes. With a memo, one stroke more costs only that stroke. */
async function painted(
  mask: FrameMask | undefined,
  position: number,
  mending: Mending,
): Promise<FrameMask | undefined> {
  const { run, source, framing, key, offset } = mending, strokes = strokesOn(position, mending);
  const keyAfter = (count: number): string => `${key} painted ${JSON.stringify(strokes.slice(0, count))}`;
  let done = strokes.length;
  while (done > 0 && !run.memo?.find(keyAfter(done))) done--;
  if (done > 0) mask = run.memo!.find<FrameMask | undefined>(keyAfter(done))!.value;
  const jobs = strokes.slice(done).flatMap((stroke) => {
    const area = areaOfStroke(stroke, framing.size);
    if (!area) run.warn(`a brush stroke lies outside frame ${position + offset}, and has no effect`);
    return area ? [{ stroke, area }] : [];
  });
  if (jobs.length === 0) return mask;
  const around = bounds(jobs.map(({ area }) => area));
  const [part] = await Array.fromAsync(readFrames(run, await viewFrames(source.pick([position]), { areas: [around] })));
  for (const { stroke, area } of jobs) {
    mask = brushed(mask, stroke, crop(part, moveBox(area, -around.x, -around.y)), area);
  }
  run.memo?.keep(keyAfter(strokes.length), mask, 2 * mask!.cover.length);
  return mask;
}

/** A subject whose poses are cut with the user's masks where there are any, else through the matte; and then painted. */
export function mended(subject: Omit<MovingSubject, "cutOut">, cutter: Cutter, mending: Mending): MaskedSubject {
  const { run, given, matte, strokes, framing, offset, key } = mending, shown = new Set(subject.positions);
  const known = run.memo?.find<Map<number, FrameMask | undefined>>(`${key} masks`)?.value ?? new Map();
  run.memo?.keep(`${key} masks`, known);

  async function masksAt(positions: readonly number[]): Promise<MaskTable> {
    const open = positions.filter((position) => !known.has(position)),
      own = open.filter((position) => !given?.has(position) && shown.has(position));
    for (const [position, mask] of await given?.read(open) ?? []) known.set(position, mask);
    const masks = own.length > 0 ? await cutter.masks(own) : new Map();
    for (const [position, mask] of matte && own.length > 0 ? await refined(masks, matte, mending) : masks) {
      known.set(position, mask);
    }
    const table = new Map<number, FrameMask | undefined>();
    for (const position of positions) table.set(position, await painted(known.get(position), position, mending));
    return table;
  }

  /** Masks that nothing changes are left to the cutter, which makes them as it cuts. */
  async function cut(positions: readonly number[], shadows: boolean): Promise<Cutout[]> {
    const changed = await masksAt(
      positions.filter((position) => matte || given?.has(position) || strokesOn(position, mending).length > 0),
    );
    const present = positions.filter((position) => changed.has(position) ? changed.get(position) : shown.has(position));
    return await cutter.cutouts(present, changed, shadows);
  }

  const paintedIn = strokes.filter(({ paints }) => paints === "in").map(({ position }) => position);
  const all = [...new Set([...shown, ...given?.positions ?? [], ...paintedIn])].sort((a, b) => a - b);
  // A frame that the user has added is taken to have the subject where the next one that shows it has.
  const boxAt = (position: number): Rectangle =>
    subject.boxes.at(subject.positions.findIndex((own) => own >= position))!;
  return {
    ...subject,
    positions: all,
    boxes: shown.size === 0 || all.length === shown.size ? subject.boxes : all.map(boxAt),
    cutOut(positions, { shadows = true } = {}): Promise<Cutout[]> {
      const keyOf = (position: number): string =>
        `${key} pose ${JSON.stringify([position, shadows, strokesOn(position, mending)])}`;
      return recalledCutouts(run, positions, keyOf, (open) => cut(open, shadows));
    },
    async masksOf(positions): Promise<NumberedMask[]> {
      const masks = await masksAt(positions);
      return positions.map((position) => ({
        frame: position + offset,
        picture: () => wholeMask(masks.get(position), framing.whole, framing.origin),
      }));
    },
  };
}
