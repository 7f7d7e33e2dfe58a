// Joins the steps of a strobe: a detector's masks become a panorama, and the poses are cut with mended masks.
import { type Definition, guarded, pluginFault } from "../core/definition.ts";
import { UsageError } from "../core/errors.ts";
import type { Size } from "../core/geometry.ts";
import type { Bound } from "../core/steps.ts";
import type { ClipJob } from "../register/layout.ts";
import { footagePositions, readFootage, type SourceFootage, sourceOf } from "./footage.ts";
import { noteSubject, recalled, recalledCutouts } from "./kept.ts";
import { type Framing, GivenMasks } from "./matte/given_masks.ts";
import { type Cutter, mended } from "./matte/mending.ts";
import { plateFirstCutter } from "./matte/plate_first.ts";
import type { Detector, MaskedSubject, SceneWithSubject, SubjectSteps } from "./steps.ts";
import type { Footage, MovingSubject, SubjectMasks, SubjectSearch } from "./types.ts";

function checkMasks(detector: Detector, found: SubjectMasks, { frames, size }: Footage): void {
  const pixels = size.width * size.height, { masks } = found ?? {};
  if (masks?.length === frames.length && masks.every((mask) => mask instanceof Uint8Array && mask.length === pixels)) {
    return;
  }
  throw pluginFault(
    detector,
    `must return { masks }, with a Uint8Array of ${pixels} bytes for each of the ${frames.length} frames`,
  );
}

function checkPointers({ subject = [], notSubject = [] }: SubjectSearch, { whole, origin }: Framing): void {
  for (const [option, pointers] of [["--subject", subject], ["--not-subject", notSubject]] as const) {
    const stray = pointers.map(({ x, y }) => [x + origin.x, y + origin.y]).find(([x, y]) =>
      x >= whole.width || y >= whole.height
    );
    if (stray) {
      throw new UsageError(
        `${option}: expected a place in the ${whole.width}x${whole.height} frame, got ${stray.join("/")}`,
      );
    }
  }
}

/** The detector's masks, with the user's in their place. */
async function withGiven(
  found: SubjectMasks,
  { positions, size }: Footage,
  given: GivenMasks | undefined,
): Promise<SubjectMasks> {
  const own = await given?.read(positions, size);
  return { ...found, masks: positions.map((position, i) => own?.get(position)?.cover ?? found.masks[i]) };
}

/** All that is known before any mask is mended. */
interface Analysis extends SceneWithSubject {
  readonly cutter: Cutter;
  /** Whether the subject was found against a plate. Only that search passes frames over unless they are named. */
  readonly isPlateFirst: boolean;
  /** What it is known by in the run's memo. */
  readonly key: string;
}

interface Inquiry {
  readonly detector: Bound<Detector>;
  readonly search: SubjectSearch;
  readonly given?: GivenMasks;
  readonly size: Size;
}

function keyOfStep(step: Bound<Definition> | undefined): string {
  return JSON.stringify([step?.definition.name, step?.options]);
}

async function analyse(whole: ClipJob<unknown>, inquiry: Inquiry, key: string): Promise<Analysis> {
  const { run, clip, job } = whole, { detector: { definition: detector, options }, search, given, size } = inquiry;
  let reading: Promise<SourceFootage> | undefined;
  const footage = (): Promise<SourceFootage> => reading ??= readFootage(run, clip);

  const isCovered = given && footagePositions(clip.length).every((position) => given.has(position));
  const found = isCovered
    ? { masks: [] }
    : await guarded(detector, () => detector.detect({ run, clip, job: { ...job, options }, search, footage }));
  run.report.detection = { detector: detector.name, way: found && "scene" in found ? "plate" : "masks" };
  if (found && "scene" in found) {
    const cutOut: MovingSubject["cutOut"] = (positions, { shadows = true } = {}) =>
      recalledCutouts(
        run,
        positions,
        (position) => `${key} unmended ${position} ${shadows}`,
        (open) => found.subject.cutOut(open, { shadows }),
      );
    return { ...found, cutter: plateFirstCutter({ cutOut }, whole, size), isPlateFirst: true, key };
  }
  if (!isCovered) checkMasks(detector, found, await footage());
  if (found.doubtful) {
    run.warn(
      "it is not clear what the subject is, so poses may be torn or wrong; point at it with --subject X/Y@FRAME, or try --matte-model",
    );
  }
  const { stitchAround } = await import("./stitch/scene.ts");
  const { scene, subject, cutter } = await stitchAround(
    whole,
    await footage(),
    await withGiven(found, await footage(), given),
  );
  return { scene, subject, cutter, isPlateFirst: false, key };
}

/** An analysis holds about as much as so many bytes for each pixel of the canvas: a plate, its part, and small copies. */
const ANALYSIS_BYTES = 40;

async function recalledAnalysis({ run, clip, job }: ClipJob<unknown>, inquiry: Inquiry): Promise<Analysis> {
  const key = keyOfStep(inquiry.detector) + JSON.stringify(inquiry.search), { width, height } = job.shape;
  const kept = await recalled(run, key, ANALYSIS_BYTES * width * height, async () => {
    const wanted = [...job.wanted], analysis = await analyse({ run, clip, job: { ...job, wanted } }, inquiry, key);
    return { analysis, wanted, report: { ...run.report }, doubt: run.arrangement?.doubt };
  });
  // A scene looks into its job for what is wanted, which is another thing for each picture. Copies of the job
  // share this list.
  kept.wanted.splice(0, Infinity, ...job.wanted);
  Object.assign(run.report, kept.report);
  if (run.arrangement) run.arrangement.doubt = kept.doubt;
  return kept.analysis;
}

export async function analyseAction(
  whole: ClipJob<unknown>,
  steps: SubjectSteps,
): Promise<SceneWithSubject<MaskedSubject>> {
  const { run, clip, job } = whole, { detector, matte, masks, strokes = [], include = [], ...search } = steps;
  const source = sourceOf(clip), { width, height } = source.items[0].header!, size = { width, height };
  const framing: Framing = { size, whole: job.wholeSize ?? size, origin: job.origin ?? { x: 0, y: 0 } };
  checkPointers(search, framing);
  const given = masks && await recalled(run, "given masks", 0, () => GivenMasks.open(run, masks, job, framing));
  // Choosing among the frames that show the subject must not change how it was found. So only those that the search
  // has passed over are insisted on.
  let analysis = await recalledAnalysis(whole, { detector, search, given, size });
  const missed = include.filter((position) => !analysis.subject.positions.includes(position));
  if (analysis.isPlateFirst && missed.length > 0) {
    analysis = await recalledAnalysis(whole, { detector, search: { ...search, include: missed }, given, size });
  }
  const key = analysis.key + keyOfStep(matte), { offset } = job;
  const subject = mended(analysis.subject, analysis.cutter, {
    run,
    source,
    framing,
    offset,
    given,
    matte,
    strokes,
    key,
  });
  noteSubject(run, { subject, offset });
  return { scene: analysis.scene, subject };
}
