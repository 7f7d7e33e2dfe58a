// The options that only change which images the list holds, and in which order.
import { UsageError } from "../../../core/errors.ts";
import { checkFrameCount } from "../../../core/limits.ts";
import { Clip } from "../../../engine/frames.ts";
import { hold } from "../../../engine/spool.ts";
import { keepPositions } from "../../../operators/sequence/select.ts";
import { positionsIn, readSpans } from "../parse/indices.ts";
import type { Call } from "./option.ts";
import { readInteger } from "../parse/values.ts";

function existing(text: string, { length }: Clip): number[] {
  const positions = positionsIn(readSpans(text), length);
  if (positions.length > 0) return positions;
  throw new UsageError(length ? `expected positions from 0 to ${length - 1}, got ${text}` : "there is no image yet");
}

/** `-clone`. Work that has been planned for an original is done once, for it and the copy. */
export async function clone({ plus, argument, command, images, run }: Call): Promise<void> {
  const outer = command.outerImages, clip = await outer.all(), positions = existing(plus ? "-1" : argument, clip);
  const items = [...clip.items],
    costly = [...new Set(positions)].filter((position) => items[position].steps.length > 0);
  (await hold(run, clip.pick(costly))).items.forEach((plan, i) => items[costly[i]] = plan);
  outer.replace(new Clip(items));
  command.images.add(new Clip(items).pick(positions));
  checkFrameCount(images.frames.length ?? 0, run.limits);
}

/** `-delete`. It streams unless it counts from the end. */
export async function remove({ plus, argument, images }: Call): Promise<void> {
  const spans = readSpans(plus ? "-1" : argument), fromEnd = spans.flat().some((position) => position < 0);
  const frames = fromEnd && images.frames.length === undefined ? await images.all() : images.frames;
  const bounds = spans.map((span) => span.map((position) => position < 0 ? position + frames.length! : position));
  images.replace(keepPositions(frames, (at) => !bounds.some(([a, b]) => at >= Math.min(a, b) && at <= Math.max(a, b))));
}

/** `-duplicate`. */
export async function duplicate({ plus, argument, images, run }: Call): Promise<void> {
  const [, times, which = "-1"] = /^([^,]*)(?:,(.*))?$/s.exec(plus ? "1" : argument)!, clip = await images.all();
  const { items } = clip.pick(existing(which, clip)), count = readInteger(times, 0);
  checkFrameCount(clip.length + count * items.length, run.limits);
  images.replace(new Clip([...clip.items, ...Array.from({ length: count }, () => items).flat()]));
}

/** `-insert`. */
export async function insert({ plus, argument, images }: Call): Promise<void> {
  const items = [...(await images.all()).items], last = items.pop()!;
  const position = plus ? 0 : readInteger(argument, -items.length, items.length);
  items.splice(position, 0, last);
  images.replace(new Clip(items));
}

/** `-swap`. */
export async function swap({ plus, argument, images }: Call): Promise<void> {
  const clip = await images.all(),
    items = [...clip.items],
    [first, second = "-1"] = (plus ? "-2" : argument).split(",");
  const [a] = existing(first, clip), [b] = existing(second, clip);
  [items[a], items[b]] = [items[b], items[a]];
  images.replace(new Clip(items));
}

/** `-reverse`. */
export async function reverse({ images }: Call): Promise<void> {
  images.replace(new Clip((await images.all()).items.toReversed()));
}
