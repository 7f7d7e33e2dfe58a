// Aligns a sequence: measures it, chooses the canvas, and plans each frame's way onto that.
import { InputError } from "../core/errors.ts";
import { hasAlpha } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { checkSize } from "../core/limits.ts";
import { IDENTITY } from "../core/matrix.ts";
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
import type { AlignOptions, CanvasLayout } from "./options.ts";
import { treated } from "./place.ts";
import { bentPlaneOf } from "./stars/bent_plane.ts";
import type { NightSubject } from "./stars/night.ts";
import { alignmentReport, doubtAbout, exposureReport } from "./report.ts";
import { isTooWideForPlane, planeOf, sphereOf, type Surface } from "./surface.ts";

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
  excerpt: Excerpt = { offset: 0 },
  subject?: NightSubject,
  measure: typeof measureClip = measureClip,
): Promise<{ clip: Clip; layout: CanvasLayout; addsAlpha: boolean; doubt?: string }> {
  const { clip, shape } = makeUniform(await toClip(run, frames)), size: Size = shape;
  const states = await measure(run, clip, align, matchExposure, subject),
    matrices = states.map((state) => state.matrix);
  const unaligned = states.flatMap(({ aligned }, position) => aligned ? [] : [position]);
  const moved = matrices.some((matrix) => !(disagreement(matrix, IDENTITY, size) < 1e-6));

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
  const placed = { model: align, moved, surface: surface.name, canvas: area, states };
  if (align !== "none") run.report.alignment = alignmentReport(placed, excerpt);
  if (matchExposure) run.report.exposure = exposureReport(states, excerpt);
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
      asked: { align, canvas, matchExposure },
    },
    doubt: doubtAbout(clip, unaligned, excerpt.offset),
  };
}
