// Masks that the user supplies: a folder of numbered pictures, or a video.
import { InputError } from "../../core/errors.ts";
import type { PixelPoint, Size } from "../../core/geometry.ts";
import type { Clip, Frames } from "../../engine/frames.ts";
import { mapFrames } from "../../engine/map.ts";
import type { ModeJob } from "../../engine/mode.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import type { FrameMask } from "./cut_mask.ts";
import { maskIn, readMask } from "./frame_masks.ts";

/** Where the frames that a mode was given lie in the user's whole ones. */
export interface Framing {
  readonly size: Size;
  readonly whole: Size;
  readonly origin: PixelPoint;
}

interface Reading extends Framing {
  readonly isLossy: boolean;
  /** A size to reduce the mask to. It then covers the whole frame. */
  readonly small?: Size;
}

/** Reads a user's mask. */
export const readGivenMask: Task<FrameJob<Reading>, FrameMask | undefined> = defineTask({
  name: "reading masks",
  home: "marey:scene",
  run({ frame, options: { size, whole, origin, isLossy, small } }): FrameMask | undefined {
    const own = crop(readMask(frame, whole, isLossy), { ...origin, width: size.width, height: size.height });
    if (!small) return maskIn(own);
    return { area: { x: 0, y: 0, ...small }, cover: resize(own, { ...small, filter: "area" }).data as Uint8Array };
  },
});

/** The number that a file's name ends in, if the file holds one picture. */
function numberOf({ header, labels }: FramePlan): number | undefined {
  const { name = "", index } = header?.meta ?? labels ?? {}, [, digits] = /(\d+)\.\w+$/.exec(name) ?? [];
  return index === undefined && digits !== undefined ? Number(digits) : undefined;
}

/** A user's masks, by the position of their frames. */
export class GivenMasks {
  readonly #run: Run;
  readonly #clip: Clip;
  readonly #framing: Framing;
  readonly #places: ReadonlyMap<number, number>;

  private constructor(run: Run, clip: Clip, framing: Framing, places: ReadonlyMap<number, number>) {
    this.#run = run;
    this.#clip = clip;
    this.#framing = framing;
    this.#places = places;
  }

  static async open(
    run: Run,
    masks: Frames,
    { offset, count }: ModeJob<unknown>,
    framing: Framing,
  ): Promise<GivenMasks> {
    const clip = await toClip(run, masks), named = clip.items.map(numberOf);
    const numbers = named.includes(undefined) ? named.map((_, place) => place) : named as number[];
    const twice = numbers.find((number, place) => numbers.indexOf(number) < place);
    if (twice !== undefined) {
      throw new InputError(`--masks: expected one mask for each frame, got two for frame ${twice}`);
    }
    const entries = numbers.map((number, place) => [number - offset, place] as const);
    const places = new Map(entries.filter(([position]) => position >= 0 && position < count));
    if (places.size === 0) {
      throw new InputError(
        `--masks: expected masks for frames from ${offset} to ${offset + count - 1}, got ${numbers[0]} to ${
          numbers.at(-1)
        }`,
      );
    }
    if (numbers.at(-1) === count && numbers[0] === 1 && numbers.length === count) {
      run.warn(
        `--masks: the masks are numbered from 1 to ${count}, but frames count from 0; each may belong to the frame before`,
      );
    }
    return new GivenMasks(run, clip, framing, places);
  }

  has(position: number): boolean {
    return this.#places.has(position);
  }

  /** The positions that have a mask, rising. */
  get positions(): number[] {
    return [...this.#places.keys()].sort((a, b) => a - b);
  }

  /** The masks of those of some frames that have one. An empty mask is `undefined`, unless it is read `small`. */
  async read(wanted: readonly number[], small?: Size): Promise<Map<number, FrameMask | undefined>> {
    const positions = wanted.filter((position) => this.has(position)),
      clip = this.#clip.pick(positions.map((position) => this.#places.get(position)!));
    const readingOf = (i: number): Reading => {
      const { source, header } = clip.items[i];
      return { ...this.#framing, small, isLossy: source.kind === "video" || header?.meta.format === "jpeg" };
    };
    const masks = await Array.fromAsync(mapFrames(this.#run, clip, readGivenMask, readingOf));
    return new Map(masks.map((mask, i) => [positions[i], mask]));
  }
}
