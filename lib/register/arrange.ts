// Aligns a sequence: measures it, chooses the canvas, and plans each frame's way onto that.
import { InputError } from "../core/errors.ts";
import { hasAlpha } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { checkSize } from "../core/limits.ts";
import { chain, IDENTITY, invert, type Matrix, shifting } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { Clip, Frames } from "../engine/frames.ts";
import type { Excerpt } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import { toClip } from "../engine/spool.ts";
import { makeUniform } from "../engine/uniform.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { disagreement } from "../vision/homography.ts";
import { boundsOf, commonArea } from "../vision/outlines.ts";
import { measureClip } from "./measure.ts";
import type { AlignOptions, CameraState, CanvasLayout } from "./options.ts";
import { treated } from "./place.ts";
import { bentPlaneOf } from "./stars/bent_plane.ts";
import type { NightSubject } from "./stars/night.ts";
import { isTooWideForPlane, planeOf, sphereOf, type Surface } from "./surface.ts";
import { curveAt } from "./tone_curves.ts";

const LISTED = 5;

function warnOfUnaligned(run: Run, clip: Clip, unaligned: readonly number[], offset: number): void {
  if (unaligned.length === 0) return;
  if (unaligned.length === clip.length - 1) {
    return run.warn("the frames share too little detail to be aligned, so they are used as they are");
  }
  const names = unaligned.slice(0, LISTED).map((position) => {
    const { name, index } = clip.items[position].header!.meta;
    return name === undefined || index !== undefined ? String(position + offset) : `${position + offset} (${name})`;
  });
  const more = unaligned.length > LISTED ? ` and ${unaligned.length - LISTED} more` : "";
  const [noun, each] = unaligned.length === 1 ? ["frame", "it"] : ["frames", "each"];
  const cause = `too little matches the other frames; ${each} stays where the frame before it lies`;
  run.warn(`cannot align ${noun} ${names.join(", ")}${more}: ${cause}`);
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0;
}

function reportOfMotion(states: readonly CameraState[], toWhole: Matrix): object[] {
  return states.map(({ matrix, aligned, agreement }) => ({
    aligned,
    agreement: rounded(agreement, 2),
    matrix: chain(toWhole, matrix, invert(toWhole)).map((value) => Math.abs(value) < 1e-12 ? 0 : rounded(value, 8)),
  }));
}

function chooseArea(surface: Surface, canvas: AlignOptions["canvas"], first: Rectangle, common?: Rectangle): Rectangle {
  if (canvas === "first") return first;
  if (canvas === "union") return boundsOf(surface.outlines.flat())!;
  if (common) return common;
  throw new InputError("the aligned frames have no area in common; use --canvas union for the whole panorama");
}

function movedBy({ x, y, width, height }: Rectangle, origin: Rectangle): Rectangle {
  return { x: x - origin.x, y: y - origin.y, width, height };
}

function boxesOf({ outlines }: Surface, area: Rectangle): Rectangle[] {
  return outlines.map((outline) =>
    clipRectangle(movedBy(boundsOf(outline) ?? area, area), area) ?? { x: 0, y: 0, width: 1, height: 1 }
  );
}

/** Brings frames of one size onto a canvas. With `widens`, the canvas `common` is left for the mode to cut out. */
export async function arrange(
  run: Run,
  frames: Frames,
  { align, canvas, matchExposure }: Required<AlignOptions>,
  widens = false,
  { offset, origin: { x: left, y: top } = { x: 0, y: 0 } }: Excerpt = { offset: 0 },
  subject?: NightSubject,
): Promise<{ clip: Clip; layout: CanvasLayout; addsAlpha: boolean }> {
  const { clip, shape } = makeUniform(await toClip(run, frames)), size: Size = shape;
  const states = await measureClip(run, clip, align, matchExposure, subject),
    matrices = states.map((state) => state.matrix);
  const unaligned = states.flatMap(({ aligned }, position) => aligned ? [] : [position]);
  const moved = matrices.some((matrix) => !(disagreement(matrix, IDENTITY, size) < 1e-6));
  warnOfUnaligned(run, clip, unaligned, offset);

  const shown = widens && canvas === "common" ? "union" : canvas;
  const surface = shown === "union" && isTooWideForPlane(matrices, size)
    ? sphereOf(matrices, size)
    : states.some(({ warp }) => warp)
    ? bentPlaneOf(states, size)
    : planeOf(matrices, size);
  const first = boundsOf(surface.outlines[0])!, common = commonArea(surface.outlines, first);
  const area = chooseArea(surface, shown, first, common), { x, y, width, height } = area;
  checkSize(width, height, run.limits);
  const transparent = !common || common.width < width || common.height < height;
  const shared = common && movedBy(common, area);
  // The report counts frames and pixels as the user does, in the whole clip.
  const leftOut = Array<null>(offset).fill(null);
  if (align !== "none") {
    run.report.alignment = {
      model: align,
      moved,
      surface: surface.name,
      canvas: surface.name === "plane" ? { ...area, x: x + left, y: y + top } : area,
      unaligned: unaligned.map((position) => position + offset),
      frames: [...leftOut, ...reportOfMotion(states, shifting(left, top))],
    };
  }
  if (matchExposure) {
    const gains = states.map(({ curves }) => curves?.map((curve) => rounded(curveAt(curve, 0.5) / 0.5, 4)) ?? null);
    run.report.exposure = { gains: [...leftOut, ...gains] };
  }
  return {
    clip: clip.mapPlans((plan, i) =>
      treated(plan, {
        curves: states[i].curves,
        placement: { warp: surface.mapping(i, x, y), width, height, transparent },
      })
    ),
    addsAlpha: transparent && !hasAlpha(shape),
    layout: {
      first: movedBy(first, area),
      common: shared,
      keep: shown === canvas ? { x: 0, y: 0, width, height } : shared,
      boxes: boxesOf(surface, area),
      unaligned: unaligned.length * 2 < clip.length ? unaligned : [],
      moved,
    },
  };
}
