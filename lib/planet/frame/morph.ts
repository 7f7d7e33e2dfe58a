import type { FramePyramid } from "../../register/frame_pyramid.ts";
import { InputError } from "../../core/errors.ts";
import type { Frame, Header } from "../../core/frame.ts";
import { type PixelPoint, rounded } from "../../core/geometry.ts";
import { shifting } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
import { resolveParameters } from "../../core/parameters.ts";
import type { Frames, FramesLike } from "../../engine/frames.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { remap, warp } from "../../operators/geometry/warp.ts";
import type { Plane } from "../../vision/plane.ts";
import { brightness } from "../brightness.ts";
import { Drift, driftPyramid } from "../flow/drift.ts";
import { interpolateGrid } from "../flow/grid.ts";
import { findShift, matchPlane } from "../flow/match.ts";
import { layoutOver, placementOf, type Reference, referenceOf, USUAL_CELL } from "../flow/reference.ts";
import { debayer } from "./debayer.ts";
import { findDisk, type PlanetDisk } from "./locate.ts";
import * as parameter from "../../core/parameter_types.ts";

/** What {@linkcode morphOnto} aligns frames with, and how closely. */
export interface MorphOntoOptions {
  /** A clean picture of the subject, as large as the frames. */
  readonly reference: Frame;
  /** 1 only moves each frame; 2, the default, also takes out its distortion. */
  readonly level?: 1 | 2;
  /** The tiles across the width, each of which moves by itself. By default a tile is 16 pixels wide. */
  readonly across?: number;
}

interface Prepared {
  readonly reference: Reference;
  readonly level: number;
  /** What gives the first guess at a frame's shift: the planet where it is whole, else the surface. */
  readonly disk?: PlanetDisk;
  readonly reduced: FramePyramid;
}

const SAMPLING = { filter: "lanczos", outside: "edge" } as const;
/** The least side of a cell of the flow, in pixels. */
const LEAST_CELL = 4;

function roughShift(plane: Plane, { disk, reduced }: Prepared): PixelPoint | undefined {
  const own = disk?.clipped === false ? findDisk(plane) : undefined;
  if (disk && own) return { x: own.x - disk.x, y: own.y - disk.y };
  const drift = new Drift(plane), [from, to] = [reduced, driftPyramid(plane)].map((one) => drift.next(one));
  return from && to && { x: to.x - from.x, y: to.y - from.y };
}

function checkedHeader(header: Header, { reference: { size } }: Prepared): Header {
  if (header.width === size.width && header.height === size.height) return debayer.definition.header!(header, {});
  throw new InputError(
    `expected a reference of ${header.width}x${header.height} like the frames, got ${size.width}x${size.height}`,
  );
}

/** {@linkcode morphOnto} with its reference prepared. */
export const morphFrame: OperatorFunction<Prepared> = defineOperator<Prepared>({
  name: "morph-onto",
  home: "marey:planet",
  header: checkedHeader,
  apply(given, prepared): Frame {
    const { width, height } = checkedHeader(given, prepared), { reference } = prepared, frame = debayer(given);
    const plane = brightness(frame), exact = findShift(plane, reference, roughShift(plane, prepared));
    if (prepared.level === 1) return warp(frame, { matrix: shifting(exact.x, exact.y), ...SAMPLING });
    const shift = rounded(exact), { flow } = matchPlane(plane, reference, shift);
    const [xs, ys] = (["x", "y"] as const).map((axis) => {
      const whole = { x: 0, y: 0, width, height, scale: 1 };
      return interpolateGrid(
        flow[axis],
        placementOf(reference),
        whole,
        new Float32Array(width * height),
        axis,
        shift[axis],
      );
    });
    return remap(frame, xs, ys, SAMPLING);
  },
});

/** Moves and bends each frame until its features lie on those of a reference. A clip gives a clip. */
export function morphOnto(frames: FramesLike, { reference, ...given }: MorphOntoOptions): Frames {
  const { level, across } = resolveParameters("morph-onto", {
    level: parameter.integer({ min: 1, max: 2, default: 2, help: "Whether to bend too" }),
    across: parameter.integer({ min: 1, help: "The tiles across the width" }),
  }, given);
  const plane = brightness(reference), { width, height } = plane;
  // Movement is measured at the corners and in the middle of each tile.
  const cell = clamp(
    across ? Math.round(width / across / 2) : USUAL_CELL,
    LEAST_CELL,
    Math.max(LEAST_CELL, Math.min(width, height) >> 1),
  );
  const matched = referenceOf(plane, layoutOver({ x: 0, y: 0, width, height }, 1, cell));
  return morphFrame(frames, { reference: matched, level, disk: findDisk(plane), reduced: driftPyramid(plane) });
}
