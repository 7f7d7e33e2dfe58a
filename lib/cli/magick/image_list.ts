// The list of images that a command works on. It holds plans, not pixels, and may be a stream.
import type { Frame } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { Clip, Frames, oneShot, toFrames } from "../../engine/frames.ts";
import { makeFrame, visitPlans } from "../../engine/map.ts";
import { forWorker, type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { imageOf } from "./image.ts";
import type { Command, Image, Images } from "./options/option.ts";

type Change = (image: Image) => Clip | Promise<Clip>;

/** Several sequences as one; a clip if all of them are. */
export function concatenate(parts: readonly Frames[]): Frames {
  if (parts.length === 1) return parts[0];
  if (parts.every((part) => part instanceof Clip)) return new Clip(parts.flatMap((part) => part.items));
  const length = parts.reduce((sum, part) => sum + (part.length ?? NaN), 0);
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    for (const part of parts) yield* part.plans(run);
  };
  return new Frames(plans, {}, Number.isNaN(length) ? undefined : length);
}

/** The plans of a sequence, each with its header. Only frames whose size cannot be foreseen are computed for it. */
export function withHeaders(run: Run, frames: Frames): AsyncGenerator<FramePlan, void> {
  return visitPlans(
    run,
    frames,
    "reading",
    async (plan) => plan.header ? plan : planOfFrame(await run.call(makeFrame, forWorker(plan))),
  );
}

/** The first plans of a sequence, and the whole of it again. A stream is read no further than those. */
export async function peek(run: Run, frames: Frames, count: number): Promise<[readonly FramePlan[], Frames]> {
  if (frames instanceof Clip) return [frames.items.slice(0, count), frames];
  const rest = (async function* (): AsyncGenerator<FramePlan> {
    yield* frames.plans(run);
  })();
  const first: FramePlan[] = [];
  while (first.length < count) {
    const next = await rest.next();
    if (next.done) return [first, new Clip(first)];
    first.push(next.value);
  }
  const again = async function* (): AsyncGenerator<FramePlan> {
    try {
      yield* first.splice(0);
      yield* rest;
    } finally {
      rest.return(undefined).catch(() => {});
    }
  };
  return [[...first], new Frames(oneShot(again), frames.options, frames.length)];
}

/** Whether a text's escapes need the length of the list, or its other images. */
export function needsWholeList(text: string): boolean {
  return /%n|%\[(scenes|n)\]|%\[(fx|pixel|hex):.*\b[uvn]\b/is.test(text);
}

/** The images between one pair of parentheses. */
export class ImageList implements Images {
  readonly #command: Command;
  #parts: Frames[] = [];
  /** Whether the operator at work heeds `-region` and `-mask`. */
  confinable = false;

  constructor(command: Command) {
    this.#command = command;
  }

  get frames(): Frames {
    if (this.#parts.length !== 1) this.#parts = [concatenate(this.#parts)];
    return this.#parts[0];
  }

  get isEmpty(): boolean {
    return this.#parts.every((part) => part.length === 0);
  }

  /** Adds images at the end. */
  add(frames: Frames): void {
    this.#parts.push(frames);
  }

  replace(frames: Frames | readonly Frame[]): void {
    this.#parts = [toFrames(frames)];
    checkFrameCount(frames.length ?? 0, this.#command.run.limits);
  }

  async all(): Promise<Clip> {
    const clip = await toClip(this.#command.run, this.frames);
    this.replace(clip);
    return clip;
  }

  get #confined(): boolean {
    const { region, mask } = this.#command.settings;
    return this.confinable && (region ?? mask) !== undefined;
  }

  async map(change: (frames: Frames) => Frames): Promise<void> {
    if (this.#confined) await this.each(({ clip }) => change(clip) as Clip);
    else this.replace(change(this.frames));
  }

  async each(given: Change): Promise<void> {
    const command = this.#command, { settings } = command, list = this.frames, explain = command.explainer();
    const change = this.#confined ? await (await import("./tools/confine.ts")).confined(command, given) : given;
    const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
      let index = 0;
      for await (const plan of withHeaders(run, list)) {
        let changed: Clip;
        try {
          changed = await change(imageOf(command, plan, index++, list, settings));
        } catch (error) {
          throw explain(error);
        }
        yield* changed.items;
      }
    };
    const cheap = list instanceof Clip && (list.length === 1 || list.items.every((plan) => plan.header));
    this.replace(cheap ? new Clip(await Array.fromAsync(plans(command.run))) : new Frames(plans));
  }
}
