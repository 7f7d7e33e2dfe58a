// A streak: every pixel of the subject is drawn along its way from one trace to the next.
// Light is summed by the distance that it travels, not by time, so a ribbon is as dense where the subject is fast.
import { createFrame, createSharedFrame, type Frame, SAMPLE_RANGE, type SampleType } from "../../core/frame.ts";
import type { Point } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { toSample } from "../../core/pixel_format.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { smooth } from "../../vision/filters.ts";
import { type Flow, type FlowPyramid, flowPyramid, opticalFlow } from "../../vision/optical_flow.ts";
import { scratchPlane } from "../../vision/plane.ts";
import { bounds, moveBox, widen } from "../../vision/rectangles.ts";
import { boxOf, type Sprite } from "./sprite.ts";
import type { Trace } from "./traces.ts";

/** The way from one trace to the next. */
export interface Leg {
  readonly from: Trace;
  readonly to: Trace;
  /** How far the middle of the way lies off the straight line. */
  readonly bow: Point;
  /** How much it counts at its start and at its end. */
  readonly weights: readonly [number, number];
}

/** The room around both bodies in which their flow is sought, in pixels. */
const FLOW_ROOM = 12;
/** The flow is smoothed over this share of the body's size, so that neighbours do not part and leave gaps. */
const FLOW_SMOOTHING = 0.025;
/** Pixels between the dabs of a line. Each dab is two wide. */
const DAB_SPACING = 1.25;
/** A part that is this share of the subject's size long, along its way, gives a ribbon 63% of the full strength. */
const DENSE_LENGTH = 0.09;

/** A body against black, in which its outline is an edge whatever its colour. */
function pyramidOf(arena: Arena, { frame, x, y }: Sprite, area: Rectangle): FlowPyramid {
  const plane = scratchPlane(arena, area.width, area.height), { data } = frame, range = SAMPLE_RANGE[frame.type];
  plane.data.fill(0);
  for (let row = 0, i = 0; row < frame.height; row++) {
    for (let p = (y - area.y + row) * area.width + x - area.x, end = p + frame.width; p < end; p++, i += 4) {
      const light = Math.min(1, (data[i] + 2 * data[i + 1] + data[i + 2]) / (4 * range));
      plane.data[p] = data[i + 3] / range * (90 + 165 * light);
    }
  }
  return flowPyramid(arena, plane);
}

/** Adds light between four pixels. */
function dab(
  sums: Float32Array,
  width: number,
  x: number,
  y: number,
  r: number,
  g: number,
  b: number,
  weight: number,
): void {
  const column = x | 0, row = y | 0, right = x - column, down = y - row;
  for (let corner = 0; corner < 4; corner++) {
    const share = weight * (corner & 1 ? right : 1 - right) * (corner & 2 ? down : 1 - down);
    const o = ((row + (corner >> 1)) * width + column + (corner & 1)) * 4;
    sums[o] += r * share;
    sums[o + 1] += g * share;
    sums[o + 2] += b * share;
    sums[o + 3] += share;
  }
}

/** Draws a trace along its flow and a common `move`, fading out as the other end of the leg fades in. */
function sweep(
  sums: Sprite,
  trace: Sprite,
  flow: Flow,
  inFlow: Point,
  move: Point,
  { bow, weights }: Pick<Leg, "bow" | "weights">,
): void {
  const { data, width, height, type } = trace.frame, range = SAMPLE_RANGE[type], out = sums.frame.data as Float32Array;
  const { width: columns, height: rows } = sums.frame, [bowX, bowY] = bow, [near, far] = weights;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0, p = (inFlow[1] + y) * flow.width + inFlow[0]; x < width; x++, p++, i += 4) {
      if (data[i + 3] === 0) continue;
      const right = move[0] + flow.us[p], down = move[1] + flow.vs[p], length = Math.hypot(right, down);
      const dabs = Math.ceil(length / DAB_SPACING), weight = data[i + 3] / range * length / dabs;
      const r = data[i] / range, g = data[i + 1] / range, b = data[i + 2] / range;
      for (let k = 0; k < dabs; k++) {
        const along = (k + 0.5) / dabs, bowed = 4 * along * (1 - along);
        const u = trace.x - sums.x + x + right * along + bowX * bowed,
          v = trace.y - sums.y + y + down * along + bowY * bowed;
        if (!(u >= 0 && v >= 0 && u < columns - 1 && v < rows - 1)) continue;
        dab(out, columns, u, v, r, g, b, weight * (1 - along) * Math.max(0, near + (far - near) * along));
      }
    }
  }
}

function exposeLeg({ from, to, bow, weights }: Leg): Sprite {
  using arena = new Arena();
  // With the bodies' centres brought together, the flow has only the limbs to find, however fast the subject is.
  const [right, down] = [0, 1].map((axis) => Math.round(to.centre[axis] - from.centre[axis]));
  const area = widen(bounds([boxOf(from), moveBox(boxOf(to), -right, -down)]), FLOW_ROOM);
  const areas = [area, moveBox(area, right, down)], ends = [from, to];
  const pyramids = ends.map((trace, end) => pyramidOf(arena, trace, areas[end]));
  const { x, y, width, height } = widen(bounds(ends.map(boxOf)), Math.ceil(Math.hypot(...bow)) + 2);
  const sums = { frame: createSharedFrame({ width, height, channels: 4, type: "f32" }), x, y };
  const sigma = Math.max(1, FLOW_SMOOTHING * Math.max(area.width, area.height));
  ends.forEach((trace, end) => {
    const found = opticalFlow(arena, pyramids[end], pyramids[1 - end]), sign = 1 - 2 * end;
    const flow = { ...found, us: smooth(found.us, area, sigma), vs: smooth(found.vs, area, sigma) };
    const inFlow: Point = [trace.x - areas[end].x, trace.y - areas[end].y];
    sweep(sums, trace, flow, inFlow, [sign * right, sign * down], { bow, weights: [weights[end], weights[1 - end]] });
  });
  return sums;
}

/** The light of one leg, in shared memory: sums of colour times length, and of length. */
export const sweepLeg: Task<Leg, Sprite> = defineTask({ name: "smearing", home: "marey:looks", run: exposeLeg });

/** How far a parabola through the neighbouring centres lies off the middle of the line from trace `i` to the next. */
export function bowOf(traces: readonly Trace[], i: number): Point {
  const speed = (k: number, axis: number): number =>
    (traces[k + 1].centre[axis] - traces[k].centre[axis]) / (traces[k + 1].position - traces[k].position);
  const first = Math.max(0, i - 1), last = Math.min(traces.length - 2, i + 1);
  const middle = (k: number): number => (traces[k].position + traces[k + 1].position) / 2;
  const time = traces[i + 1].position - traces[i].position, limit = Math.hypot(speed(i, 0), speed(i, 1)) * time / 4;
  const along = (axis: number): number =>
    clamp(
      (speed(first, axis) - speed(last, axis)) / (middle(last) - middle(first) || 1) * time * time / 8,
      -limit,
      limit,
    );
  return [along(0), along(1)];
}

/** The ribbon of some legs' light, each with a weight. `size` is the subject's. */
export function developStreak(
  legs: readonly (readonly [light: Sprite, weight: number])[],
  { size, strength, type }: { size: number; strength: number; type: SampleType },
): Sprite {
  const area = bounds(legs.map(([light]) => boxOf(light))), sums = new Float32Array(4 * area.width * area.height);
  for (const [{ frame: { data, width, height }, x, y }, weight] of legs) {
    for (let row = 0, i = 0; row < height; row++) {
      const start = 4 * ((y - area.y + row) * area.width + x - area.x);
      for (let o = start, end = start + 4 * width; o < end; o++, i++) sums[o] += data[i] * weight;
    }
  }
  const frame: Frame = createFrame({ width: area.width, height: area.height, channels: 4, type });
  const range = SAMPLE_RANGE[type], dense = DENSE_LENGTH * size;
  for (let i = 0; i < sums.length; i += 4) {
    const length = sums[i + 3];
    if (length < 1e-4) continue;
    for (let c = i; c < i + 3; c++) frame.data[c] = toSample(sums[c] / length * range, type);
    frame.data[i + 3] = toSample(strength * (1 - Math.exp(-length / dense)) * range, type);
  }
  return { frame, x: area.x, y: area.y };
}
