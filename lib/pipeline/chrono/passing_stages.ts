// What passes through a night's sky: aircraft, satellites and cloud.
import { UsageError } from "../../core/errors.ts";
import { clamp } from "../../core/numbers.ts";
import * as parameter from "../../engine/parameter.ts";
import { nameOfPlan, withStep } from "../../engine/plan.ts";
import { toClip } from "../../engine/spool.ts";
import { makeUniform } from "../../engine/uniform.ts";
import { defineStage, type Stage } from "./stage.ts";

function readNumbers(given: unknown): number[] {
  const words = Array.isArray(given) ? given.map(String) : String(given).split(",");
  if (!words.every((word) => /^\s*\d+\s*$/.test(word))) {
    throw new Error("expected whole numbers with commas between, such as 3,7");
  }
  return words.map(Number);
}

/** Lists the streaks of aircraft, satellites and meteors, and paints them out. */
export const streakStage: Stage = defineStage({
  name: "streaks",
  parameters: {
    aircraft: parameter.choice({
      choices: ["keep", "remove"],
      default: "keep",
      help: "Paint out the streaks of aircraft and satellites, and list them in the report",
    }),
    keepStreaks: parameter.custom({
      syntax: "N,N,…",
      harmless: true,
      help: "The streaks to keep all the same, such as a meteor's, by their numbers in the report",
      read: readNumbers,
    }),
  },
  check({ aircraft, keepStreaks }) {
    if (keepStreaks && aircraft !== "remove") throw new UsageError("--keep-streaks needs --aircraft remove");
  },
  async apply(run, frames, { aircraft, keepStreaks = [] }) {
    if (aircraft === "keep") return { frames };
    const { clip, shape } = makeUniform(await toClip(run, frames));
    const streaks = await (await import("../../sky/streaks/streaks.ts")).findStreaks(run, clip);
    const unknown = keepStreaks.find((number) => number >= streaks.length);
    if (unknown !== undefined) {
      throw new UsageError(
        `--keep-streaks: there is no streak ${unknown}; ${streaks.length} were found, and they count from 0`,
      );
    }
    const inside = ([x, y]: readonly number[]): number[] =>
      [clamp(x, 0, shape.width - 1), clamp(y, 0, shape.height - 1)].map(Math.round);
    run.report.streaks = streaks.map(({ frame, bands: [{ from, to }] }, streak) => ({
      streak,
      frame,
      file: nameOfPlan(clip.items[frame], frame),
      from: inside(from),
      to: inside(to),
      removed: !keepStreaks.includes(streak),
    }));
    const { definition } = (await import("../../sky/streaks/erase.ts")).eraseBands;
    const unwanted = Map.groupBy(streaks.filter((_, number) => !keepStreaks.includes(number)), ({ frame }) => frame);
    return {
      frames: clip.mapPlans((plan, frame) => {
        const bands = unwanted.get(frame)?.flatMap((streak) => streak.bands);
        return bands ? withStep(plan, definition, { bands }) : plan;
      }),
    };
  },
});

/** Takes passing cloud out, and keeps the stars that shine through it. */
export const cloudStage: Stage = defineStage({
  name: "clouds",
  parameters: {
    clouds: parameter.choice({
      choices: ["keep", "remove"],
      default: "keep",
      help: "Take passing cloud out of a night's sky",
    }),
  },
  async apply(run, frames, { clouds }) {
    if (clouds === "keep") return { frames };
    const { removeClouds } = await import("../../sky/clouds.ts");
    const { clip, cover } = await removeClouds(run, makeUniform(await toClip(run, frames)).clip);
    run.report.clouds = { cover: cover.map((share) => Number(share.toFixed(3))) };
    return { frames: clip };
  },
});
