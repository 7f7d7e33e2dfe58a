// The scene of a clip whose subject is known: a panorama without it, on which its poses are laid.
import { colourChannels, createFrame, type Frame, hasAlpha } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { indices } from "../../core/numbers.ts";
import { convertFrame, isOpaque } from "../../core/pixel_format.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { clipRectangle, copyInto } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { canvasLayout, type ClipJob } from "../../register/layout.ts";
import { exposureReport } from "../../register/report.ts";
import { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "../../selectors/source_picture.ts";
import { holesOf } from "../../vision/masks.ts";
import { bounds, moveBox, scaleBox, whole } from "../../vision/rectangles.ts";
import { nearestIndex, sketchOf, type SourceFootage } from "../footage.ts";
import { layDown } from "../lay_down.ts";
import type { Cutter } from "../matte/mending.ts";
import { nameOfFrame } from "../names.ts";
import { CELL, cellsOf } from "../sketch.ts";
import { choiceOfPoses } from "../subject/poses.ts";
import type { FramePlace, MovingSubject, PosedCutout, StudiedScene, SubjectMasks, SubjectSearch } from "../types.ts";
import { type Stitched, stitchedCutter } from "./cutter.ts";
import { filledPart } from "./fill.ts";
import { framePoses, trimmed } from "./framing.ts";
import { detailOf, relativeSharpness } from "./keys.ts";
import { UNSEEN } from "./labels.ts";
import { planPanorama, renderPanorama, tonesOfFrames } from "./panorama.ts";
import { placeFrames } from "./placing.ts";
import { silhouetteOf } from "./silhouettes.ts";
import { toFullBox, toSmallBox, viewOf } from "./tile.ts";

/** The user is told if more than this share of the picture is made up. */
const MUCH_FILL = 0.15;

class StitchedScene implements StudiedScene {
  readonly #whole: ClipJob<unknown>;
  readonly #stitched: Stitched;
  readonly #subject: MovingSubject;
  readonly #seen: Uint8Array;
  /** The last part of the plate that was filled. All pictures of a video have the same. */
  #part?: { readonly key: string; readonly plate: Frame };

  constructor(whole: ClipJob<unknown>, stitched: Stitched, subject: MovingSubject) {
    this.#whole = whole;
    this.#stitched = stitched;
    this.#subject = subject;
    this.#seen = Uint8Array.from(stitched.panorama.labels, (label) => Number(label !== UNSEEN));
  }

  plate(): Promise<Frame> {
    return this.#stitched.plate();
  }

  plateSource(): Frame {
    const { placing, canvas, labels, keys } = this.#stitched.panorama,
      source = createFrame({ ...placing.canvas, ...SOURCE_FORMAT });
    const cellAt = (pixel: number, scale: number): number => Math.floor((pixel + 0.5) * scale / CELL),
      columns = canvas.width / CELL;
    source.data.forEach((_, p) => {
      const label = labels[
        cellAt(Math.floor(p / source.width), canvas.fromFull[4]) * columns +
        cellAt(p % source.width, canvas.fromFull[0])
      ];
      source.data[p] = label === UNSEEN ? NO_SOURCE : sourceSample(keys[label], this.#whole.job.offset);
    });
    return source;
  }

  findSubject(_search?: SubjectSearch): Promise<MovingSubject> {
    return Promise.resolve(this.#subject);
  }

  get #asked(): string {
    return canvasLayout(this.#whole.run, this.#whole.job).asked?.canvas ?? "common";
  }

  async canvasFor(boxes: readonly Rectangle[]): Promise<Rectangle> {
    const { placing, canvas } = this.#stitched.panorama;
    if (this.#asked !== "common" || boxes.length === 0) return whole(placing.canvas);
    const cells = framePoses(
      this.#seen,
      cellsOf(canvas),
      boxes.map((box) => scaleBox(toSmallBox(canvas, box), 1 / CELL)),
    );
    const area = clipRectangle(toFullBox(canvas, scaleBox(cells, CELL)), placing.canvas)!;
    const most = Math.min(Math.ceil(CELL / canvas.fromFull[0]), Math.min(area.width, area.height) >> 2);
    return clipRectangle(bounds([trimmed(await this.plate(), area, most), ...boxes]), placing.canvas)!;
  }

  /** The plate within an area. Only the default canvas is filled to its corners; the others only where the subject stood. */
  async #plateWithin(area: Rectangle): Promise<Frame> {
    const key = JSON.stringify(area), { canvas } = this.#stitched.panorama, plate = await this.plate();
    if (this.#part?.key === key) return this.#part.plate;
    const side = Math.round(CELL / canvas.fromFull[0]);
    let part = this.#asked === "union" ? crop(plate, area) : filledPart(plate, area, side);
    for (const { box } of this.#asked === "union" ? holesOf(this.#seen, cellsOf(canvas)) : []) {
      const hole = clipRectangle(toFullBox(canvas, scaleBox(box, CELL)), plate)!;
      part = part.data === plate.data ? { ...part, data: part.data.slice() } : part;
      copyInto(part, filledPart(plate, hole, side), hole.x - area.x, hole.y - area.y);
    }
    this.#part = { key, plate: part };
    return part;
  }

  /** The share of an area that no frame shows. */
  #madeUp(area: Rectangle): number {
    const { canvas } = this.#stitched.panorama,
      cells = cellsOf(canvas),
      box = clipRectangle(scaleBox(toSmallBox(canvas, area), 1 / CELL), cells)!;
    const seen = indices(box.width * box.height).filter((k) =>
      this.#seen[(box.y + Math.floor(k / box.width)) * cells.width + box.x + k % box.width]
    );
    return 1 - seen.length / (box.width * box.height);
  }

  async compose(poses: readonly PosedCutout[], canvas?: Rectangle): Promise<ModeResult> {
    const { run, job } = this.#whole, area = canvas ?? await this.canvasFor(poses.map(({ box }) => box));
    const plate = await this.#plateWithin(area), madeUp = this.#asked === "union" ? 0 : this.#madeUp(area);
    if (madeUp > MUCH_FILL) {
      run.warn(
        `no frame shows ${
          Math.round(100 * madeUp)
        }% of the picture, which is filled from its surroundings; --canvas union leaves that empty`,
      );
    }
    const moved = poses.map((pose) => ({
      ...pose,
      x: pose.x - area.x,
      y: pose.y - area.y,
      box: moveBox(pose.box, -area.x, -area.y),
    }));
    const result = layDown(plate, moved, whole(plate), job), { picture } = result;
    const isIdle = !hasAlpha(this.#stitched.footage.source.items[0].header!) && isOpaque(picture);
    const report = { ...result.report, filled: Number(madeUp.toFixed(3)) };
    return {
      ...result,
      report,
      picture: isIdle ? convertFrame(picture, { channels: colourChannels(picture) }) : picture,
    };
  }

  placeOf(position: number): FramePlace {
    const { warps, boxes } = this.#stitched.panorama.placing;
    return { warp: warps[position], box: boxes[position] };
  }

  nameOf(position: number): string {
    return nameOfFrame(this.#whole.clip, position, this.#whole.job.offset);
  }
}

function subjectOf({ footage, masks, panorama: { canvas, placing } }: Stitched, cutter: Cutter): MovingSubject {
  const { frames, size, source } = footage, lost = new Set(placing.lost);
  const sharpness = relativeSharpness(frames.map((frame, i) => detailOf(sketchOf(frame), size, masks[i], true)));
  const silhouettes = footage.positions.map((position, i) =>
    silhouetteOf(
      viewOf(canvas, placing, position, sketchOf(frames[i]), masks[i]),
      canvas,
      lost.has(position) ? 0 : sharpness[i],
    )
  );
  const positions = indices(source.length).filter((position) => silhouettes[nearestIndex(footage, position)]);
  const sightings = silhouettes.flatMap((all) => all ? [{ all }] : []);
  return {
    positions,
    boxes: positions.map((position) => toFullBox(canvas, silhouettes[nearestIndex(footage, position)]!.box)),
    outlines: { silhouettes: sightings.map(({ all }) => all), grid: canvas, fromCanvas: canvas.fromFull },
    ...choiceOfPoses(sightings, canvas),
    cutOut: (wanted, { shadows = true } = {}) => cutter.cutouts(wanted, new Map(), shadows),
  };
}

/** Makes the scene around a subject. */
export async function stitchAround(
  whole: ClipJob<unknown>,
  footage: SourceFootage,
  found: SubjectMasks,
): Promise<{ scene: StudiedScene; subject: MovingSubject; cutter: Cutter }> {
  const { run, job } = whole, { masks } = found, placing = await placeFrames(whole, footage, found);
  const panorama = planPanorama(footage, masks, placing, canvasLayout(run, job).asked?.matchExposure ?? false);
  if (panorama.tones) run.report.exposure = exposureReport(tonesOfFrames(panorama), job);
  let rendering: Promise<Frame> | undefined;
  const stitched = { run, footage, masks, panorama, plate: () => rendering ??= renderPanorama(run, footage, panorama) };
  const cutter = stitchedCutter(stitched), subject = subjectOf(stitched, cutter);
  return { scene: new StitchedScene(whole, stitched, subject), subject, cutter };
}
