// The mode to start on, by a glance at a few frames.
import { SAMPLE_RANGE } from "../../core/frame.ts";
import { indices, spread } from "../../core/numbers.ts";
import { makeFrame } from "../../engine/map.ts";
import { forWorker } from "../../engine/plan.ts";
import { metaOfPlan, sizeOfPlan } from "../../pipeline/labels.ts";
import { above, countOf, regionsOf } from "../../vision/masks.ts";
import { quantile } from "../../vision/statistics.ts";
import { shrunk } from "../reel/shrink.ts";
import type { Size } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";

/** So many frames are looked at, about so many pixels wide. At that size stars and grain are averaged away. */
const GLANCES = 5, GLANCE_WIDTH = 160;
/** In shares of white: the median level below which it is night. */
const NIGHT = 0.2;
/** A planet's sky is below this share of its disc's level, and the disc is what is above the second. */
const BLACK_SKY = 0.15, DISC = 0.4;
/** The camera has moved if so large a share of the pixels has changed by so much of white. A subject changes fewer. */
const MOVED_SHARE = 0.15, CHANGE = 0.04;

interface Glance extends Size {
  readonly levels: Float32Array;
}

async function glanceAt(footage: Footage, position: number): Promise<Glance> {
  const plan = footage.smallAt(position)!, factor = Math.max(1, (sizeOfPlan(plan)?.width ?? 0) / GLANCE_WIDTH);
  const { width, height, channels, type, data } = await footage.run.call(makeFrame, forWorker(shrunk(plan, factor)));
  const green = channels < 3 ? 0 : 1, levels = new Float32Array(width * height);
  return { width, height, levels: levels.map((_, p) => data[p * channels + green] / SAMPLE_RANGE[type]) };
}

/** The one round body on black that a frame shows, if that is what it shows. */
function discIn(glance: Glance): Uint8Array | undefined {
  const { levels } = glance, peak = quantile(levels, 0.999), disc = above(levels, DISC * peak);
  const whole = regionsOf(disc, glance).find(({ pixels }) => pixels.length > 0.9 * countOf(disc));
  const isRound = whole && whole.pixels.length > 0.4 * Math.max(whole.box.width, whole.box.height) ** 2;
  return isRound && quantile(levels, 0.5) < BLACK_SKY * peak ? disc : undefined;
}

function showsPlanet(glances: readonly Glance[]): boolean {
  const discs = glances.map(discIn), [first] = discs;
  return discs.every((disc) => disc && first?.some((inside, p) => inside && disc[p]));
}

function hasMoved([first, ...others]: readonly Glance[]): boolean {
  const changed = others.map(({ levels }) =>
    levels.filter((level, p) => Math.abs(level - first.levels[p]) > CHANGE).length / levels.length
  );
  return Math.max(0, ...changed) > MOVED_SHARE;
}

/** The name of the built-in mode that is most likely wanted for some footage. */
export async function suitedMode(footage: Footage): Promise<string> {
  const { reel } = footage;
  await reel.completed();
  // A damaged frame is reported by the preview.
  const looks = await Promise.allSettled(spread(indices(reel.length), GLANCES).map((at) => glanceAt(footage, at)));
  const glances = looks.flatMap((look) => look.status === "fulfilled" ? [look.value] : []);
  if (glances.length < 2) return "outlier";
  const { time, format } = metaOfPlan(reel.entries[0]), isMoving = hasMoved(glances);
  if (format === "ser" || showsPlanet(glances)) return "planet";
  const isNight = glances.every(({ levels }) => quantile(levels, 0.5) < NIGHT);
  if (isNight && !(time !== undefined && isMoving)) return "lighter";
  return time !== undefined || isMoving ? "strobe" : "outlier";
}
