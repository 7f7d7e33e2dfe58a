// The preview of a trail video: the pictures that will be exported, reduced for the screen and kept as they come.
import type { Frame } from "../../core/frame.ts";
import { Frames } from "../../engine/frames.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { type Command, runOptionsOf } from "../../pipeline/command/command.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { VIDEO_FLAGS } from "../../pipeline/command/options.ts";
import { recipeOfFlags } from "../../pipeline/command/recipe_flags.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { videoPictures } from "../../pipeline/video/pictures.ts";
import { Reel } from "../reel/reel.ts";
import { factorWithin, shrunkFrame } from "../reel/shrink.ts";
import { withoutDropFolders } from "../server/drop_folders.ts";
import { cancellation } from "../server/replies.ts";
import type { Size, TrailStatus, Work } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";
import { factsOfReport } from "./preview.ts";

/** Half of 1080p each way, which is 47 MB a second for the page to fetch at 30 frames. */
const MOST_PIXELS = 0.6e6;

export class TrailPreview implements Disposable {
  readonly reel: Reel;
  readonly #serial: number;
  readonly #footage: Footage;
  readonly #run: Run;
  readonly #stop = new AbortController();
  #work?: Work;
  #size?: Size;

  /** Starts on the video of a command. */
  constructor(serial: number, footage: Footage, command: Command, onChange: () => void) {
    const onProgress = (work: Work): void => {
      this.#work = work;
      this.reel.onChange();
    };
    [this.#serial, this.#footage] = [serial, footage];
    this.#run = startRun(runOptionsOf(command.flags), { signal: this.#stop.signal, onProgress, onWarning(): void {} });
    this.reel = new Reel(this.#run);
    this.reel.onChange = onChange;
    // The reel keeps the failure, for the status.
    this.reel.fill(new Frames(() => this.#plans(command))).catch(() => {});
  }

  async *#plans({ flags, catalogue }: Command): AsyncGenerator<FramePlan> {
    const run = this.#run, settings = flagValues(flags.given, VIDEO_FLAGS);
    try {
      const recipe = await recipeOfFlags(flags, catalogue, run.warn);
      await this.#footage.whole();
      for await (const { picture } of videoPictures(run, this.#footage.frames, { recipe, settings })) {
        yield planOfFrame(this.#reduced(picture), true);
      }
    } catch (error) {
      throw this.#footage.withRemedy(error);
    }
  }

  #reduced(picture: Frame): Frame {
    this.#size = { width: picture.width, height: picture.height };
    return shrunkFrame(picture, factorWithin(picture, MOST_PIXELS));
  }

  get status(): TrailStatus {
    const { length: count, complete, failure } = this.reel, { report, warnings } = this.#run;
    const { poses, warnings: told } = factsOfReport(this.#footage, report, warnings);
    return {
      serial: this.#serial,
      count,
      complete,
      failure: failure && withoutDropFolders(failure),
      size: this.#size,
      work: complete ? undefined : this.#work,
      poses: complete ? poses : undefined,
      warnings: told,
    };
  }

  [Symbol.dispose](): void {
    this.reel[Symbol.dispose]();
    this.#stop.abort(cancellation());
    this.#run[Symbol.dispose]();
  }
}
