// Joins the parts of the analysis, and does each only when it is asked for.
import { createFrame, type Frame, shareFrame } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { ModeJob, ModeResult } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import { untreated } from "../register/place.ts";
import { SOURCE_FORMAT, sourceSample } from "../selectors/source_picture.ts";
import { canvasFor } from "./canvas.ts";
import { layDown } from "./lay_down.ts";
import { nameOfFrame } from "./names.ts";
import { planPlate, type PlatePlan, renderPlate, sketchPlate } from "./plate/plate.ts";
import { CELL, cellsOf } from "./sketch.ts";
import type { Survey } from "./survey.ts";
import type { FramePlace, MovingSubject, PosedCutout, StudiedScene, SubjectSearch } from "./types.ts";

export class Scene implements StudiedScene {
  readonly #run: Run;
  readonly #survey: Survey;
  readonly #job: ModeJob<unknown>;
  readonly #plan: PlatePlan;
  #plate?: Promise<Frame>;

  constructor(run: Run, survey: Survey, job: ModeJob<unknown>) {
    this.#run = run;
    this.#survey = survey;
    this.#job = job;
    this.#plan = planPlate(survey);
  }

  plate(): Promise<Frame> {
    return this.#plate ??= renderPlate(this.#run, this.#survey, this.#plan).then(shareFrame);
  }

  plateSource(): Frame {
    const { shape, grid, reduction, positions } = this.#survey, cells = cellsOf(grid), side = CELL * reduction;
    const source = createFrame({ ...shape, ...SOURCE_FORMAT });
    for (let y = 0, p = 0; y < shape.height; y++) {
      const row = Math.min(cells.height - 1, Math.floor(y / side)) * cells.width;
      for (let x = 0; x < shape.width; x++) {
        const label = this.#plan.labels[row + Math.min(cells.width - 1, Math.floor(x / side))];
        source.data[p++] = sourceSample(positions[label] * (this.#job.step ?? 1), this.#job.offset);
      }
    }
    return source;
  }

  async findSubject(search: SubjectSearch = {}): Promise<MovingSubject> {
    const { findSubject } = await import("./subject/subject.ts"), survey = this.#survey;
    const plates = { sketch: sketchPlate(survey, this.#plan), full: () => this.plate() };
    return await findSubject(this.#run, survey, plates, search);
  }

  async canvasFor(boxes: readonly Rectangle[]): Promise<Rectangle> {
    return canvasFor(await this.plate(), boxes, this.#survey.layout.keep);
  }

  async compose(poses: readonly PosedCutout[], canvas?: Rectangle): Promise<ModeResult> {
    return layDown(await this.plate(), poses, canvas ?? await this.canvasFor(poses.map(({ box }) => box)), this.#job);
  }

  placeOf(position: number): FramePlace {
    const { clip, layout } = this.#survey;
    return { warp: untreated(clip.items[position])[1].placement.warp, box: layout.boxes[position] };
  }

  nameOf(position: number): string {
    return nameOfFrame(this.#survey.clip, position, this.#job.offset);
  }
}
