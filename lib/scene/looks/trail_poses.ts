// Chooses the poses of a trail that fades. Unlike a still's, they may stand where earlier ones have stood.
import { flawsOf } from "../subject/poses.ts";
import type { MovingSubject } from "../types.ts";

/** A pose is left behind once the subject covers no more than this share of the last one. At 0.1, runners crowd. */
const CLEAR = 0.03;
/** So much more may overlap after a trail's length. Two shapes can share 0.1 in scenery that was taken for body. */
const PATIENCE = 0.25;
/** A slow subject leaves one after this share of the trail's length, so that there is always something to see. */
const LONGEST_WAIT = 0.7;
/** A shape with this much of a flaw, such as half a cut by the frame's edge, is passed over while others are in sight. */
const FLAWED = 0.5;
/** The most poses in a stretch, which bounds the memory. */
const MOST_POSES = 40;

export function chooseForTrail(subject: MovingSubject, length: number, start: number, before?: number): number[] {
  const { silhouettes } = subject.outlines, flaws = flawsOf(silhouettes.map((own) => ({ all: own })));
  const shortest = (silhouettes.at(-1)!.position - silhouettes[0].position) / MOST_POSES, chosen: number[] = [];
  for (const [i, { position }] of silhouettes.entries()) {
    const last = chosen.at(-1) ?? before, waited = position - (last ?? -Infinity);
    if (position < start || waited < shortest || (flaws[i] >= FLAWED && (last === undefined || waited < length))) {
      continue;
    }
    const clear = CLEAR + PATIENCE * waited / length;
    if (waited >= LONGEST_WAIT * length || subject.overlapOf([last!, position]) <= clear) chosen.push(position);
  }
  return chosen;
}
