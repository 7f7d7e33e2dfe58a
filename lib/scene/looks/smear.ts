// What lies between the poses, as pieces on the reduced canvas that can be shown with any weights.
import { createFrame, type SampleType } from "../../core/frame.ts";
import { mapTasks } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { bounds } from "../../vision/rectangles.ts";
import { boxOf, type Sprite } from "./sprite.ts";
import { layOver } from "./stack.ts";
import { bowOf, developStreak, type Leg, sweepLeg } from "./streak.ts";
import type { Trace, Traces } from "./traces.ts";
import type { Smear } from "./types.ts";

/** The longer side that the subject is reduced to. A streak has no fine detail along its way; copies do. */
export const TRACE_SIZE: Readonly<Record<Smear["kind"], number>> = { streak: 200, clones: 400 };
/** Copies lie at least this share of the subject's size apart, or so many frames where it stays on the spot. */
const CLONE_SPACING = 0.08, LONGEST_CLONE_WAIT = 4;
/** The subject was out of sight if the gap between two traces is so many times the usual one, and is not bridged. */
const LOST_GAP = 4;

/** A copy, or the light of a leg. */
export interface Piece extends Sprite {
  /** The position of the frame in which it is complete. */
  readonly position: number;
  readonly weight: number;
}

/** How much of the smear shows at a time, which is a position in the clip. At 0 or less, none does. */
export type Weighing = (time: number) => number;

function clonesOf({ items, size }: Traces, weigh: Weighing): Piece[] {
  const kept: Trace[] = [];
  for (const trace of items) {
    const last = kept.at(-1), [x, y] = trace.centre;
    const isNear = last && Math.hypot(x - last.centre[0], y - last.centre[1]) < CLONE_SPACING * size;
    if (!isNear || trace.position - last.position >= LONGEST_CLONE_WAIT) kept.push(trace);
  }
  return kept.map((trace) => ({ ...trace, weight: weigh(trace.position) })).filter(({ weight }) => weight > 0);
}

async function legsOf(run: Run, { items }: Traces, weigh: Weighing): Promise<Piece[]> {
  const gaps = items.slice(1).map(({ position }, i) => position - items[i].position);
  const usual = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
  const legs = gaps.flatMap((gap, i): Leg[] => {
    const from = items[i], to = items[i + 1];
    // Just after a pose, the weight is that of the next one's tail.
    const weights = [weigh(from.position + 1e-3), weigh(to.position)] as const;
    return gap > LOST_GAP * usual || Math.max(...weights) <= 0 ? [] : [{ from, to, weights, bow: bowOf(items, i) }];
  });
  const lights = await Array.fromAsync(mapTasks(run, sweepLeg, legs));
  return lights.map((light, i) => ({ ...light, position: legs[i].to.position, weight: 1 }));
}

/** The pieces of a smear, in time order and in shared memory. */
export async function piecesOf(run: Run, traces: Traces, { kind }: Smear, weigh: Weighing): Promise<Piece[]> {
  return kind === "clones" ? clonesOf(traces, weigh) : await legsOf(run, traces, weigh);
}

/** The picture of some pieces, if there are any. `size` is the subject's. */
export function drawSmear(
  pieces: readonly Piece[],
  { kind, strength }: Smear,
  size: number,
  type: SampleType,
): Sprite | undefined {
  if (pieces.length === 0) return undefined;
  if (kind === "streak") return developStreak(pieces.map((piece) => [piece, piece.weight]), { size, strength, type });
  const { x, y, width, height } = bounds(pieces.map(boxOf)), frame = createFrame({ width, height, channels: 4, type });
  for (const piece of pieces) layOver(frame, { ...piece, x: piece.x - x, y: piece.y - y }, strength * piece.weight);
  return { frame, x, y };
}
