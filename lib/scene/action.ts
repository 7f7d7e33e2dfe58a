// Joins the steps of a strobe: a detector's masks become a panorama, and the poses are cut with mended masks.
import { guarded, pluginFault } from "../core/definition.ts";
import { UsageError } from "../core/errors.ts";
import type { ClipJob } from "../register/layout.ts";
import { footagePositions, readFootage, type SourceFootage, sourceOf } from "./footage.ts";
import { type Framing, GivenMasks } from "./matte/given_masks.ts";
import { mended } from "./matte/mending.ts";
import { plateFirstCutter } from "./matte/plate_first.ts";
import type { Detector, MaskedSubject, SceneWithSubject, SubjectSteps } from "./steps.ts";
import type { Footage, SubjectMasks, SubjectSearch } from "./types.ts";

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

export async function analyseAction(
  whole: ClipJob<unknown>,
  steps: SubjectSteps,
): Promise<SceneWithSubject<MaskedSubject>> {
  const { run, clip, job } = whole, { detector: { definition: detector, options }, matte, masks, ...search } = steps;
  const source = sourceOf(clip), { width, height } = source.items[0].header!, size = { width, height };
  const framing: Framing = { size, whole: job.wholeSize ?? size, origin: job.origin ?? { x: 0, y: 0 } };
  checkPointers(search, framing);
  const given = masks && await GivenMasks.open(run, masks, job, framing);
  const mending = { run, source, framing, offset: job.offset, given, matte };
  let reading: Promise<SourceFootage> | undefined;
  const footage = (): Promise<SourceFootage> => reading ??= readFootage(run, clip);

  const isCovered = given && footagePositions(clip.length).every((position) => given.has(position));
  const found = isCovered
    ? { masks: [] }
    : await guarded(detector, () => detector.detect({ run, clip, job: { ...job, options }, search, footage }));
  run.report.detection = { detector: detector.name, way: found && "scene" in found ? "plate" : "masks" };
  if (found && "scene" in found) {
    const { scene, subject } = found;
    return { scene, subject: mended(subject, plateFirstCutter(subject, whole, size), mending) };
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
  return { scene, subject: mended(subject, cutter, mending) };
}
