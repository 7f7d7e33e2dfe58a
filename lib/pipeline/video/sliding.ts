// Makes each picture from its whole window, as a still of those frames would be made.
import type { Frame } from "../../core/frame.ts";
import { Clip } from "../../engine/frames.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { runMode } from "../../engine/run_mode.ts";
import type { Coming } from "./reel.ts";
import type { Shoot, Shot } from "./shoot.ts";
import { positionsIn } from "./timetable.ts";

interface Take {
  readonly time: number;
  readonly first: number;
  readonly step: number;
  readonly frames: readonly Coming[];
}

async function* takesOf({ reel, timetable, times }: Shoot): AsyncGenerator<Take, void> {
  reel.mostKept = timetable.longestWindow;
  for (const time of times) {
    const planned = timetable.windowAt(time), needed = timetable.framesNeededFor(time);
    reel.firstWanted = timetable.firstInUseFrom(time);
    reel.span = planned.end === Infinity ? undefined : planned.end - reel.firstWanted;
    const length = await reel.reach(Math.max(planned.end, needed));
    if (length < needed || length <= reel.firstWanted) return;
    const window = timetable.windowAt(time, length), frames: Coming[] = [];
    for (const position of positionsIn(window)) frames.push(await reel.request(position));
    if (frames.length > 0) yield { time, first: window.first, step: window.step, frames };
  }
}

async function render(
  { recipe, origin, wanted, startPart }: Shoot,
  { first, step, frames }: Take,
): Promise<ModeResult> {
  const clip = new Clip(await Promise.all(frames.map(({ plan }) => plan))), { mode, options, seed } = recipe;
  using part = startPart();
  const result = await runMode(part, mode, clip, {
    options,
    seed,
    wanted,
    origin,
    offset: first,
    step,
    windowed: true,
  });
  // A mode that sees whole frames may return one that the spool is about to use again.
  return mode.works === "clip" ? copyOf(result) : result;
}

function copyOf({ picture, pictures = {} }: ModeResult): ModeResult {
  const copy = (frame: Frame): Frame => ({ ...frame, data: frame.data.slice() });
  const sides = Object.entries(pictures).map(([name, frame]) => [name, copy(frame)]);
  return { picture: copy(picture), pictures: Object.fromEntries(sides) };
}

/** Yields the pictures in order, working on `atOnce` of them. Frames are released as the window leaves them. */
export async function* slidingShots(shoot: Shoot, atOnce: number): AsyncGenerator<Shot, void> {
  const underWay = new Set<Promise<unknown>>();
  let last: { take: Take; result: Promise<ModeResult> } | undefined;

  async function start(take: Take): Promise<Shot> {
    // Windows with a step or an open end repeat.
    if (last?.take.first !== take.first || last.take.frames.length !== take.frames.length) {
      last = { take, result: render(shoot, take) };
    }
    const { result } = last;
    underWay.add(result);
    try {
      return { time: take.time, result: copyOf(await result) };
    } finally {
      underWay.delete(result);
    }
  }

  try {
    for await (const shot of inOrder(takesOf(shoot), atOnce, start)) {
      await shoot.reel.releaseBefore(shoot.timetable.firstInUseFrom(shot.time + 1));
      yield shot;
    }
  } finally {
    await Promise.allSettled(underWay);
  }
}
