// The darkroom's clip: its frames, and the reduced copies of them.
import { type Command, runOptionsOf } from "../../pipeline/command/command.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { InputError, UsageError } from "../../core/errors.ts";
import { type FrameRange, inRange } from "../../core/frame_range.ts";
import { indices } from "../../core/numbers.ts";
import { Clip, Frames } from "../../engine/frames.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { statIfThere } from "../../host/files.ts";
import { isGlob } from "../../host/glob.ts";
import { RECIPE_PARAMETERS } from "../../pipeline/chrono/recipe.ts";
import { codecsWith } from "../../pipeline/formats.ts";
import { filesNamed } from "../../pipeline/open/names.ts";
import { isFaultOfFile } from "../../pipeline/open/offenders.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { OPEN_PARAMETERS, openInputs } from "../../pipeline/open/open.ts";
import { type Orienting, upright } from "../../pipeline/open/upright.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { isSameFile } from "../../pipeline/guard/identity.ts";
import { generationOf } from "../../pipeline/guard/mark.ts";
import { Reel } from "../reel/reel.ts";
import { flagWords } from "../shared/command_line.ts";
import { damagedFrameNote, type Size } from "../shared/protocol.ts";
import { factorFor, MEMORY_SHARES, ReducedCopy } from "./reduced_copy.ts";

/** Which frames to take: the smallest, the larger ones if they are made already or in any case, or the true ones. */
export type Grade = "draft" | "at hand" | "detail" | "full";

/** The frames for one preview. */
export interface Selection {
  readonly frames: Clip;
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
  #opened!: Clip;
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
      const reading = {
        ...flagValues(flags.given, OPEN_PARAMETERS),

        plugins: [catalogue],
      };
      await footage.#fill(
        await upright(run, await openInputs(run, footage.inputs, reading), flags.given.orient as Orienting),
      );
      return footage;
    } catch (error) {
      footage[Symbol.dispose]();
      throw error;
    }
  }

  /** A frame joins the reel once its draft is made. */
  async #fill(frames: Frames): Promise<void> {
    const { run } = this, clip = this.#opened = frames instanceof Clip ? frames : await toClip(run, frames);
    const draft = this.#draft = new ReducedCopy(run, factorFor(run, clip.items[0], clip.length, MEMORY_SHARES.draft));
    await this.reel.fill(
      new Frames(async function* (): AsyncGenerator<FramePlan> {
        for await (const position of draft.take(run, clip, indices(clip.length), "reading")) yield clip.items[position];
      }),
    );
  }

  /** The true frames. */
  get frames(): Clip {
    return this.#opened;
  }

  /** Settles once all frames have been read. */
  async whole(): Promise<void> {
    await this.reel.completed();
    if (this.reel.failure) throw new InputError(this.reel.failure);
  }

  /** A failure that one damaged frame has caused, saying which frame that is. */
  withRemedy(error: unknown): unknown {
    if (!isFaultOfFile(error)) return error;
    const position = this.reel.entries.findIndex((plan) => nameOfPlan(plan) === error.subject);
    if (position >= 0) error.message = error.message.replace(/(; --skip-bad.*)?$/, damagedFrameNote(position));
    return error;
  }

  /** The size of the first upright frame. */
  get size(): Size {
    const { width, height } = sizeOfPlan(this.#opened.items[0]) ?? this.#draft.planAt(0)!.header!;
    return { width, height };
  }

  /** How many frames there will be. */
  get expected(): number {
    return this.#opened.length;
  }

  /** Whether the inputs, read anew, would take in a file for a frame: it lies among them, and its format has no room for the mark. */
  wouldRead(path: string): boolean {
    const broad = this.inputs.filter((input) => statIfThere(input)?.isDirectory ?? isGlob(input));
    const isFound = (input: string): boolean =>
      filesNamed(input, codecsWith(), () => {}).some((file) => isSameFile(file.path, path));
    return generationOf(path) === 0 && broad.some(isFound);
  }

  /** The small frame at a position, once it is made. */
  smallAt(position: number): FramePlan | undefined {
    return position < this.reel.length ? this.#draft.planAt(position) : undefined;
  }

  /** The frames of a range, as large as the grade allows. Those of an earlier call must no longer be in use. */
  async select(run: Run, range: FrameRange, grade: Grade): Promise<Selection> {
    const { reel } = this;
    await this.whole();
    const positions = [...reel.entries.keys()].filter((position) => inRange(position, range));
    if (positions.length === 0) throw new InputError(`--frames leaves none of the ${reel.length} frames`);
    if (grade === "full" && this.#draft.factor > 1) {
      return { frames: this.#opened.pick(positions), factor: 1, improvable: false };
    }
    const best = factorFor(this.run, this.#opened.items[0], positions.length, MEMORY_SHARES.detail);
    if (grade === "detail" && best < this.#draft.factor) await this.#fillDetail(run, positions, best);
    const detail = grade === "draft" ? undefined : this.#detail;
    const isUseful = detail && detail.factor < this.#draft.factor && positions.every((at) => detail.planAt(at));
    const copy = isUseful ? detail : this.#draft;
    const frames = new Clip(positions.map((position) => copy.planAt(position)!), this.#opened.options);
    return { frames, factor: copy.factor, improvable: best < copy.factor };
  }

  /** Makes the larger frames that are missing. Those that are done stay if it is cancelled. */
  async #fillDetail(run: Run, positions: readonly number[], factor: number): Promise<void> {
    if (this.#detail?.factor !== factor) {
      this.#detail?.[Symbol.dispose]();
      this.#detail = new ReducedCopy(this.run, factor);
    }
    const copy = this.#detail, missing = positions.filter((position) => !copy.planAt(position));
    if (missing.length === 0) return;
    copy.keepOnly(positions);
    await Array.fromAsync(copy.take(run, this.#opened, missing, "sharpening"));
  }

  [Symbol.dispose](): void {
    this.reel[Symbol.dispose]();
    this.run[Symbol.dispose]();
  }
}
