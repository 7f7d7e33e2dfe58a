// Writes a video's pictures and side pictures, each kind into numbered files or into one.
import { Frames } from "../../engine/frames.ts";
import { inOrder } from "../../engine/in_order.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import type { Destination } from "../save/destination.ts";
import type { StagedFiles } from "../save/staged_files.ts";
import { stageTo, writeAll } from "../save/write.ts";
import type { VideoPicture } from "./render.ts";

/** Where the pictures go, or the side pictures of one name. */
export interface Target {
  readonly side?: string;
  readonly destination: Destination;
}

/** A single file that is being fed. */
interface Feed {
  readonly target: Target;
  readonly writer: WritableStreamDefaultWriter<FramePlan>;
  readonly staged: Promise<StagedFiles>;
}

function startFeed(run: Run, target: Target): Feed {
  const { readable, writable } = new TransformStream<FramePlan, FramePlan>();
  return { target, writer: writable.getWriter(), staged: stageTo(run, new Frames(() => readable), target.destination) };
}

/**
 * Writes pictures as they come. The numbered files of a picture take their places together, in the targets' order.
 * Single files are returned whole, for the caller to commit.
 */
export async function stageVideo(
  run: Run,
  pictures: AsyncIterable<VideoPicture>,
  targets: readonly Target[],
): Promise<StagedFiles[]> {
  const numbered = targets.filter(({ destination }) => destination.numbered);
  const feeds = targets.filter((target) => !numbered.includes(target)).map((target) => startFeed(run, target));
  // Pixels can be moved to the thread that encodes them, unless a side picture might share them.
  const planFor = ({ side }: Target, { picture, pictures }: VideoPicture): FramePlan =>
    planOfFrame(side ? pictures[side] : picture, targets.length === 1);

  async function write(picture: VideoPicture): Promise<void> {
    const files = numbered.map((target) =>
      [new Frames(() => [planFor(target, picture)]), { ...target.destination, firstNumber: picture.number }] as const
    );
    await Promise.all([
      ...feeds.map(({ target, writer }) => writer.write(planFor(target, picture))),
      writeAll(run, files),
    ]);
  }

  async function pump(): Promise<void> {
    for await (const _ of inOrder(pictures, numbered.length > 0 ? run.threads : 1, write));
    await Promise.all(feeds.map(({ writer }) => writer.close()));
  }

  const pumping = pump(), staging = feeds.map(({ staged }) => staged);
  try {
    await Promise.all([pumping, ...staging]);
    return await Promise.all(staging);
  } catch (error) {
    for (const { writer } of feeds) writer.abort(error).catch(() => {});
    const outcomes = await Promise.allSettled(staging);
    for (const outcome of outcomes) if (outcome.status === "fulfilled") outcome.value[Symbol.dispose]();
    // A writer that fails cancels its feed, with no reason, before it tells why.
    throw error ?? outcomes.find((outcome) => outcome.status === "rejected")?.reason;
  }
}
