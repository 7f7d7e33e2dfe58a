// The input `x:WINDOW`. It is steered by the defines that begin with `x:`.
import { ToolError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import * as parameter from "../../core/parameter_types.ts";
import { type Parameter, readParameter } from "../../core/parameters.ts";
import { Clip, Frames, oneShot } from "../../engine/frames.ts";
import { makeFrame } from "../../engine/map.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { builtIn } from "../../host/runtime.ts";
import { captureWithTool, type ScreenSystem } from "../../host/screen_tools.ts";
import { system } from "../../host/system.ts";
import { type Aim, type Camera, xCamera } from "../../host/x11/camera.ts";
import { framesOfBytes } from "./probe.ts";
import type { Reading } from "./reading.ts";

const SWITCH = parameter.boolean({ help: "On or off" });
const SECONDS = parameter.number({ min: 0, max: 86_400, help: "Seconds" });
const COUNT = parameter.integer({ min: 1, help: "How many pictures" });
/** Between the pictures of a recording. */
const DEFAULT_PAUSE = 0.2;

/** When the pictures are due, in seconds. */
interface Timetable {
  readonly first: number;
  readonly pause: number;
  readonly count: number;
}

function defined<Value>({ settings }: Reading, name: string, declared: Parameter<Value>): Value {
  return readParameter(`x:${name}`, declared, settings?.defines?.[`x:${name}`]);
}

/** `--to` makes a recording. Otherwise there is a pause before each picture, as in ImageMagick. */
function timetableOf(reading: Reading): Timetable {
  const { from, to } = reading, given = defined(reading, "pause", SECONDS), snaps = defined(reading, "snaps", COUNT);
  if (to === undefined) return { first: (from ?? 0) + (given ?? 0), pause: given ?? 0, count: snaps ?? 1 };
  const first = from ?? 0, pause = given || DEFAULT_PAUSE;
  return { first, pause, count: Math.max(1, Math.min(snaps ?? Infinity, Math.ceil((to - first) / pause - 1e-9))) };
}

/** Wayland shows its X programs' windows to X, but not its screen. */
function foreignSystem(window: string): ScreenSystem | undefined {
  if (system.build.os === "darwin") return "macOS";
  if (system.build.os === "windows") return "Windows";
  return system.env.get("WAYLAND_DISPLAY") && /^(root)?$/i.test(window) ? "Wayland" : undefined;
}

async function cameraFor(reading: Reading, run: Run, window: string): Promise<Camera> {
  const [frame, border, screen, descend, silent = true] = ["frame", "border", "screen", "descend", "silent"]
    .map((name) => defined(reading, name, SWITCH));
  const onPicking = (): void => run.options.onPrompt?.("Click a window, or drag a rectangle. Escape cancels.");
  const aim: Aim = {
    window,
    frame,
    border,
    screen,
    descend,
    bell: !silent,
    limits: run.limits,
    signal: run.signal,
    onPicking,
  };
  const named = reading.settings?.defines?.["x:display"], desktop = named ? undefined : foreignSystem(window);
  if (desktop) {
    const snap = async (): Promise<Frame> => {
      const clip = await framesOfBytes({ ...reading, run }, await captureWithTool(desktop, aim), "the screen") as Clip;
      return await run.callHere(makeFrame, clip.items[0]);
    };
    return { snap, [Symbol.dispose](): void {} };
  }
  const display = named || system.env.get("DISPLAY");
  if (!display) throw new ToolError("there is no display to capture: DISPLAY is not set; set it, or give -display");
  return await xCamera(display, aim);
}

async function sleep(seconds: number, signal: AbortSignal | undefined): Promise<void> {
  if (seconds > 0) {
    await builtIn("node:timers/promises").setTimeout(seconds * 1000, undefined, { signal }).catch(() => {});
  }
  signal?.throwIfAborted();
}

/** Pictures of the screen or a window: a clip of one, or a stream that takes each when it is due. */
export async function framesOfScreen(reading: Reading, window: string): Promise<Frames> {
  const { first, pause, count } = timetableOf(reading);
  checkFrameCount(count, reading.run.limits);
  async function* plans(run: Run): AsyncGenerator<FramePlan> {
    await sleep(first, run.signal);
    using camera = await cameraFor(reading, run, window);
    const start = performance.now(), elapsed = (): number => (performance.now() - start) / 1000;
    for (let index = 0; index < count; index++) {
      await sleep(index * pause - elapsed(), run.signal);
      const timing = count > 1 && { index, time: first + elapsed(), ...pause > 0 && { delay: pause } };
      const frame = await camera.snap();
      yield planOfFrame({ ...frame, meta: { ...frame.meta, name: `x:${window}`, ...timing } });
    }
  }
  return count === 1 ? new Clip(await Array.fromAsync(plans(reading.run))) : new Frames(oneShot(plans), {}, count);
}
