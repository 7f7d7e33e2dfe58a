// Frames kept for a run: in shared memory while there is room, then in private files.
import { cutOff } from "../core/bytes.ts";
import { type Codec, defineCodec } from "../core/codec.ts";
import { bytesOf, frameBytes, type Header, headerOf, shareFrame } from "../core/frame.ts";
import { cleanUpLater, removeQuietly } from "../io/cleanup.ts";
import { attempt } from "../io/files.ts";
import { joinPath } from "../io/paths.ts";
import { evaluate } from "./evaluate.ts";
import { Clip, type Frames } from "./frames.ts";
import { mapPlans } from "./map.ts";
import { forWorker, type FramePlan, planOfFrame } from "./plan.ts";
import type { Run } from "./run.ts";
import { defineTask, type Task } from "./task.ts";

/** Bare samples in the machine's byte order; the locator is the header. */
export const spoolCodec: Codec = defineCodec({
  name: "spool",
  home: "marey:engine",
  suffixes: [],
  open(source, header) {
    let offset = 0;
    return {
      header: header as Header,
      read(into): void {
        if (source.read(offset, bytesOf(into)) < into.byteLength) throw cutOff();
        offset += into.byteLength;
      },
    };
  },
});

/** Makes a frame and keeps it: in the file if a path is given, else in shared memory, from which it is returned. */
export const keepFrame: Task<{ plan: FramePlan; path?: string }, FramePlan | Header> = defineTask({
  name: "keep-frame",
  home: "marey:engine",
  async run({ plan, path }, context): Promise<FramePlan | Header> {
    const frame = await evaluate(plan, context);
    if (path === undefined) return planOfFrame(shareFrame(frame));
    attempt("write", path, () => Deno.writeFileSync(path, bytesOf(frame.data), { createNew: true, mode: 0o600 }));
    return headerOf(frame);
  },
});

/** The share of a run's memory that kept frames may take. The rest is for threads, slices and results. */
const KEPT_SHARE = 0.6;

class Spool {
  readonly #run: Run;
  #room: number;
  #folder?: string;
  #files = 0;
  #lastSize = 0;

  constructor(run: Run) {
    this.#run = run;
    this.#room = run.settings.memory * KEPT_SHARE;
  }

  #newPath(): string {
    if (this.#folder === undefined) {
      const dir = this.#run.settings.tempDir;
      const folder = attempt(
        "write",
        dir ?? "the temporary folder",
        () => Deno.makeTempDirSync({ dir, prefix: "marey-" }),
      );
      this.#run.own(cleanUpLater(() => removeQuietly(folder)));
      this.#folder = folder;
    }
    return joinPath(this.#folder, String(this.#files++));
  }

  async keep(plan: FramePlan): Promise<FramePlan> {
    const expected = plan.header ? frameBytes(plan.header) : this.#lastSize;
    const path = expected > this.#room ? this.#newPath() : undefined;
    if (path === undefined) this.#room -= expected;
    const kept = await this.#run.call(keepFrame, { plan: forWorker(plan), path });
    if ("source" in kept) {
      this.#lastSize = frameBytes(kept.header!);
      this.#room -= this.#lastSize - expected;
      return kept;
    }
    const source = { kind: "file", path: path!, size: frameBytes(kept), codec: spoolCodec, locator: kept } as const;
    return { source, steps: [], header: kept, streams: true };
  }
}

const spools = new WeakMap<Run, Spool>();

/** Whether a plan is a frame at rest in shared memory or the spool. */
function isKept({ source, steps }: FramePlan): boolean {
  if (steps.length > 0) return false;
  if (source.kind === "pixels") return source.frame.data.buffer instanceof SharedArrayBuffer;
  return source.kind === "file" && source.codec === spoolCodec;
}

async function keepUnless(run: Run, frames: Frames, leave: (plan: FramePlan) => boolean): Promise<Clip> {
  if (frames instanceof Clip && frames.items.every(leave)) return frames;
  if (!spools.has(run)) spools.set(run, new Spool(run));
  const kept = mapPlans(run, frames, "reading", async (plan) => leave(plan) ? plan : await spools.get(run)!.keep(plan));
  return new Clip(await run.timed("spool", () => Array.fromAsync(kept)), frames.options);
}

/** Computes every frame once and keeps it until the run ends, for work that makes several passes. */
export function hold(run: Run, frames: Frames): Promise<Clip> {
  return keepUnless(run, frames, isKept);
}

function isOneShot({ source }: FramePlan): boolean {
  return "disposable" in source && source.disposable === true;
}

/** A clip whose headers are all known. Only frames that cannot be read again, or whose size is unknown, are kept. */
export function toClip(run: Run, frames: Frames): Promise<Clip> {
  return keepUnless(run, frames, (plan) => plan.header !== undefined && !isOneShot(plan));
}

/** A clip whose rows can all be read without making whole frames. Only frames that cannot do that are kept. */
export function toRowClip(run: Run, frames: Frames): Promise<Clip> {
  return keepUnless(run, frames, (plan) => plan.header !== undefined && plan.streams && !isOneShot(plan));
}
