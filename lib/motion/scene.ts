// Joins the parts of the analysis, and does each only when it is asked for.
import { viewFrames } from "../align/layout.ts";
import { UsageError } from "../core/errors.ts";
import { createFrame, type Frame, shareFrame } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { mapFrames } from "../engine/map.ts";
import type { ModeJob, ModeResult } from "../engine/mode.ts";
import { nameOfPlan } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { SOURCE_FORMAT, sourceSample } from "../selectors/source_picture.ts";
import { canvasFor } from "./canvas.ts";
import { cutOutPose } from "./cut/cut_out.ts";
import type { CutRequest } from "./cut/patch.ts";
import { scaleBox, spread, whole, widen } from "./grid.ts";
import { layDown } from "./lay_down.ts";
import { planPlate, type PlatePlan, renderPlate, sketchPlate } from "./plate/plate.ts";
import { CELL, cellsOf } from "./sketch.ts";
import { type Backdrop, modelBackdrop } from "./subject/backdrop.ts";
import { joinBlobs } from "./subject/blobs.ts";
import { followSubject } from "./subject/follow.ts";
import { choosePoses, chooseTrail } from "./subject/poses.ts";
import { strangersNear } from "./subject/strangers.ts";
import type { Sighting } from "./subject/tracks.ts";
import type { Survey } from "./survey.ts";
import type { Cutout, MovingSubject, PosedCutout, StudiedScene, SubjectSearch } from "./types.ts";

/** The margin of a cut-out, as a share of the subject's size and in pixels. It holds poles, and room to repaint. */
const MARGIN_SHARE = 0.3, LEAST_MARGIN = 16;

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
    return this.#plate ??= renderPlate(this.#run, this.#survey, this.#plan);
  }

  plateSource(): Frame {
    const { shape, grid, reduction, positions } = this.#survey, cells = cellsOf(grid), side = CELL * reduction;
    const source = createFrame({ ...shape, ...SOURCE_FORMAT });
    for (let y = 0, p = 0; y < shape.height; y++) {
      const row = Math.min(cells.height - 1, Math.floor(y / side)) * cells.width;
      for (let x = 0; x < shape.width; x++) {
        const label = this.#plan.labels[row + Math.min(cells.width - 1, Math.floor(x / side))];
        source.data[p++] = sourceSample(positions[label], this.#job.offset);
      }
    }
    return source;
  }

  async findSubject({ region: given, include = [] }: SubjectSearch = {}): Promise<MovingSubject> {
    const survey = this.#survey, { grid, layout, reduction, shape } = survey, job = this.#job;
    const region = given && { ...given, x: given.x + layout.first.x, y: given.y + layout.first.y };
    if (given && !clipRectangle(region!, shape)) {
      const asked = `${given.width}x${given.height} at ${given.x},${given.y}`;
      throw new UsageError(`expected a region that overlaps the ${shape.width}x${shape.height} picture, got ${asked}`);
    }
    const backdrop = modelBackdrop(sketchPlate(survey, this.#plan), survey.sketches, grid);
    const sightings = await followSubject(this.#run, survey, backdrop, include, region);
    const viewOf = (position: number): Rectangle => {
      const box = layout.boxes[position],
        view = region && clipRectangle({ ...region, x: region.x - box.x, y: region.y - box.y }, box);
      return scaleBox(view ? { ...view, x: view.x + box.x, y: view.y + box.y } : box, 1 / reduction);
    };
    return {
      positions: sightings.map(({ all }) => all.position),
      choosePoses(wishes = {}): number[] {
        if (sightings.length === 0) return [];
        const all = { ...wishes, grid, viewOf };
        return job.windowed ? chooseTrail(sightings, all, job.offset) : choosePoses(sightings, all);
      },
      cutOut: (positions, { shadows = true } = {}) => {
        const chosen = positions.map((position) => sightings.findIndex(({ all }) => all.position === position));
        return this.#cutOut(sightings, chosen.filter((index) => index >= 0), backdrop, shadows, region);
      },
    };
  }

  async #cutOut(
    sightings: Sighting[],
    chosen: number[],
    { unrest }: Backdrop,
    keepShadow: boolean,
    region?: Rectangle,
  ): Promise<Cutout[]> {
    const { clip, shape, grid, reduction, gain } = this.#survey, plate = shareFrame(await this.plate());
    this.#plate = Promise.resolve(plate);
    const colours = Uint16Array.from(spread(sightings, 40).flatMap(({ all }) => [...all.colours]));
    const requests = chosen.map((index): CutRequest => {
      const { all, shadows } = sightings[index];
      const { box, pixels: seed, position } = joinBlobs(keepShadow ? [all, ...shadows] : [all]);
      const size = Math.min(Math.sqrt(box.width * box.height), 3 * Math.sqrt(seed.length)) * reduction;
      const area = clipRectangle(
        widen(scaleBox(box, reduction), Math.round(LEAST_MARGIN + MARGIN_SHARE * size)),
        shape,
      )!;
      const strangers = strangersNear(sightings, index, scaleBox(area, 1 / reduction), grid);
      return { position, area, region, plate, gain, keepShadow, colours, strangers, grid, reduction, seed, unrest };
    });
    const areas = requests.map(({ area }) => area), frames = clip.pick(requests.map(({ position }) => position));
    return await Array.fromAsync(
      mapFrames(this.#run, await viewFrames(frames, { areas }), cutOutPose, (i) => requests[i]),
    );
  }

  async compose(poses: readonly PosedCutout[]): Promise<ModeResult> {
    const plate = await this.plate(), { keep } = this.#survey.layout;
    // Every picture of a video has the same size.
    const canvas = this.#job.windowed ? keep ?? whole(plate) : canvasFor(plate, poses, keep);
    return layDown(plate, poses, canvas, this.#job);
  }

  nameOf(position: number): string {
    return nameOfPlan(this.#survey.clip.items[position], position + this.#job.offset).replace(/^.*[/\\]/, "");
  }
}
