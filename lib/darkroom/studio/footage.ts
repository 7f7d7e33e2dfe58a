// The darkroom's clip: its frames, and the reduced copies of them.
import { type Command, runOptionsOf } from "../../pipeline/command/command.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { InputError, UsageError } from "../../core/errors.ts";
import { type FrameRange, inRange } from "../../core/frame_range.ts";
import { Clip, Frames } from "../../engine/frames.ts";
import { mapPlans } from "../../engine/map.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { statIfThere } from "../../host/files.ts";
import { isGlob } from "../../host/glob.ts";
import { RECIPE_PARAMETERS } from "../../pipeline/chrono/recipe.ts";
import { codecsWith } from "../../pipeline/formats.ts";
import { filesNamed } from "../../pipeline/open/names.ts";
import { sizeOfPlan, videoBrightness } from "../../pipeline/labels.ts";
import { OPEN_PARAMETERS, openInputs } from "../../pipeline/open/open.ts";
import { type Orienting, upright } from "../../pipeline/open/upright.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { isAmong, Reel } from "../reel/reel.ts";
import { flagWords } from "../shared/command_line.ts";
import type { Size } from "../shared/protocol.ts";
import { factorFor, MEMORY_SHARES, ReducedCopy } from "./reduced_copy.ts";

/** Which frames to take: the smallest, the larger ones if they are made already or in any case, or the true ones. */
export type Grade = "draft" | "at hand" | "detail" | "full";

/** The frames for one preview. */
export interface Selection {
  readonly frames: Frames;
  readonly factor: number;
  /** Whether the grade `detail` would give larger ones. */
  readonly improvable: boolean;
}

function refuseOneShot(input: string): void {
  const found = input === "-" ? undefined : statIfThere(input);
  if (found ? found.isFile || found.isDirectory : !/^(\w+:)?-$|^x:/i.test(input)) return;
  throw new UsageError(`${input}: the darkroom reads its input more than once; save these frames to a file first`);
}

export class Footage implements Disposable {
  readonly run: Run;
  readonly reel: Reel;
  /** The inputs, as words of a command line. */
  readonly words: readonly string[];
  readonly inputs: readonly string[];
  readonly #brightness: (number | undefined)[] = [];
  #opened!: Frames;
  #first!: FramePlan;
  #draft!: ReducedCopy;
  #detail?: ReducedCopy;

  private constructor(run: Run, patterns: readonly string[], names: readonly string[]) {
    this.run = run;
    this.reel = new Reel(run);
    this.inputs = [...patterns, ...names];
    this.words = [
      ...patterns.flatMap((pattern) => flagWords("pattern", pattern)),
      ...names.map((name) => name.startsWith("-") ? `./${name}` : name),
    ];
  }

  /** Opens the inputs of a command, or else a dropped one, and starts on the reduced copy. */
  static async open(
    { flags, catalogue }: Command,
    outputs: string[],
    warn: Run["warn"],
    dropped?: string,
  ): Promise<Footage> {
    const run = startRun(runOptionsOf(flags), { onWarning: warn });
    const footage = dropped
      ? new Footage(run, [], [dropped])
      : new Footage(run, flags.all("pattern"), flags.positional);
    try {
      footage.inputs.forEach(refuseOneShot);
      const { mode = RECIPE_PARAMETERS.mode.default } = flags.given;
      run.warmUp([resize.definition, catalogue.find(({ name }) => name === mode)]);
      const reading = { ...flagValues(flags.given, OPEN_PARAMETERS), plugins: [catalogue], outputs };
      await footage.#fill(
        await upright(run, await openInputs(run, footage.inputs, reading), flags.given.orient as Orienting),
      );
      return footage;
    } catch (error) {
      footage[Symbol.dispose]();
      throw error;
    }
  }

  #fill(frames: Frames): Promise<void> {
    this.#opened = frames;
    this.#draft = new ReducedCopy(this.run, { count: frames.length });
    return this.reel.fill(frames, (plan, position) => {
      this.#first ??= plan;
      this.#brightness[position] = videoBrightness.get(plan.source);
      return this.#draft.take(plan, position);
    });
  }

  /** The size of the first upright frame. */
  get size(): Size {
    const { width, height } = sizeOfPlan(this.#first) ?? this.#draft.planAt(0)!.header!;
    return { width, height };
  }

  /** How many frames there will be, where that is known. */
  get expected(): number | undefined {
    return this.#opened.length;
  }

  /** Whether the inputs, read anew, would take in a file. */
  wouldRead(path: string): boolean {
    const broad = this.inputs.filter((input) => statIfThere(input)?.isDirectory ?? isGlob(input));
    return isAmong(path, broad.flatMap((input) => filesNamed(input, codecsWith(), () => {}).map((file) => file.path)));
  }

  /** The small frame at a position, once it is made. */
  smallAt(position: number): FramePlan | undefined {
    return position < this.reel.length ? this.#draft.planAt(position) : undefined;
  }

  /** The frames of a range, as large as the grade allows. Those of an earlier call must no longer be in use. */
  async select(run: Run, range: FrameRange, grade: Grade): Promise<Selection> {
    const { reel } = this;
    await reel.completed();
    if (reel.failure) throw new InputError(reel.failure);
    await this.#draft.catchUp();
    const positions = [...reel.entries.keys()].filter((position) => inRange(position, range));
    if (positions.length === 0) throw new InputError(`--frames leaves none of the ${reel.length} frames`);
    if (grade === "full" && this.#draft.factor > 1) {
      return { frames: this.#likeOpened(reel.pick(positions), positions), factor: 1, improvable: false };
    }
    const best = factorFor(this.run, this.#first, positions.length, MEMORY_SHARES.detail);
    if (grade === "detail" && best < this.#draft.factor) await this.#fillDetail(run, positions, best);
    const detail = grade === "draft" ? undefined : this.#detail;
    const isUseful = detail && detail.factor < this.#draft.factor && positions.every((at) => detail.planAt(at));
    const copy = isUseful ? detail : this.#draft, clip = new Clip(positions.map((position) => copy.planAt(position)!));
    return { frames: this.#likeOpened(clip, positions), factor: copy.factor, improvable: best < copy.factor };
  }

  /** Frames that the stages treat like the opened ones. They look for fades only in a video's stream. */
  #likeOpened(frames: Frames, positions: readonly number[]): Frames {
    const { options } = this.#opened, levels = positions.map((position) => this.#brightness[position]);
    if (frames instanceof Clip && levels.includes(undefined)) return new Clip(frames.items, options);
    return new Frames(frames.plans, options, frames.length).mapPlans((plan, at) => {
      if (levels[at] !== undefined) videoBrightness.set(plan.source, levels[at]);
      return plan;
    });
  }

  /** Makes the larger frames that are missing. Those that are done stay if it is cancelled. */
  async #fillDetail(run: Run, positions: readonly number[], factor: number): Promise<void> {
    if (this.#detail?.factor !== factor) {
      this.#detail?.[Symbol.dispose]();
      this.#detail = new ReducedCopy(this.run, { factor });
    }
    const copy = this.#detail, missing = positions.filter((position) => !copy.planAt(position));
    if (missing.length === 0) return;
    copy.keepOnly(positions);
    await Array.fromAsync(
      mapPlans(run, this.reel.pick(missing), "sharpening", (plan, at) => copy.take(plan, missing[at])),
    );
  }

  [Symbol.dispose](): void {
    this.reel[Symbol.dispose]();
    this.run[Symbol.dispose]();
  }
}
