// The subject of a scene: where it is in each frame, and its cut-outs.
import { untreated } from "../../register/place.ts";
import { unwarpPoint } from "../../register/warp.ts";
import { viewFrames } from "../../register/layout.ts";
import { UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { invert } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { spread } from "../../core/numbers.ts";
import { expectPlans } from "../../engine/fetch.ts";
import { mapFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { enlargement } from "../../vision/homography.ts";
import { bounds, centreOf, moveBox, scaleBox } from "../../vision/rectangles.ts";
import { cutOutPose } from "../cut/cut_out.ts";
import type { Sketch } from "../sketch.ts";
import type { Survey } from "../survey.ts";
import type { Cutout, MovingSubject, Pointer, SubjectSearch } from "../types.ts";
import { modelBackdrop } from "./backdrop.ts";
import { followSubject } from "./follow.ts";
import { partsOf } from "./parts.ts";
import { choiceOfPoses } from "./poses.ts";

/** So many sightings tell the subject's colours. */
const COLOUR_WITNESSES = 40;

/** A region of the first frame as one of the canvas. */
function onCanvas(given: Rectangle, { layout, shape }: Survey): Rectangle {
  const region = moveBox(given, layout.first.x, layout.first.y);
  if (clipRectangle(region, shape)) return region;
  const asked = `${given.width}x${given.height} at ${given.x},${given.y}`;
  throw new UsageError(`expected a region that overlaps the ${shape.width}x${shape.height} picture, got ${asked}`);
}

/** A place in a frame as one in the sketches' grid. */
function inSketch({ position, x, y }: Pointer, { clip, layout, reduction }: Survey): Pointer {
  const [u, v] = unwarpPoint(
    untreated(clip.items[position])[1].placement.warp,
    [x, y],
    centreOf(layout.boxes[position]),
  );
  return { position, x: u / reduction, y: v / reduction };
}

/** Follows whatever moves before a plate, which is needed at full size only for the cut-outs. */
export async function findSubject(
  run: Run,
  survey: Survey,
  plates: { readonly sketch: Sketch; full(): Promise<Frame> },
  { region: given, include = [], subject = [], notSubject = [] }: SubjectSearch,
): Promise<MovingSubject> {
  const { clip, grid, reduction, gain } = survey, region = given && onCanvas(given, survey);
  const backdrop = modelBackdrop(plates.sketch, survey.sketches, grid);
  const [wanted, rejected] = [subject, notSubject].map((pointers) =>
    pointers.map((pointer) => inSketch(pointer, survey))
  );
  const named = [...include, ...[...subject, ...notSubject].map(({ position }) => position)];
  const sightings = await followSubject(run, survey, backdrop, { named, wanted, rejected }, region);
  const positions = sightings.map(({ all }) => all.position);
  const colours = Uint16Array.from(spread(sightings, COLOUR_WITNESSES).flatMap(({ all }) => [...all.colours]));

  async function cutOut(wanted: readonly number[], { shadows: keepShadow = true } = {}): Promise<Cutout[]> {
    await expectPlans(run, clip.pick(wanted.filter((position) => positions.includes(position))).items);
    const setting = {
      region,
      plate: await plates.full(),
      gain,
      keepShadow,
      colours,
      grid,
      reduction,
      unrest: backdrop.unrest,
    };
    const requests = wanted.filter((position) => positions.includes(position)).map((position) => {
      const parts = partsOf(sightings, positions.indexOf(position), survey, keepShadow);
      return { ...setting, position, parts, area: bounds(parts.map(({ area }) => area)) };
    });
    const frames = clip.pick(requests.map(({ position }) => position)), areas = requests.map(({ area }) => area);
    return await Array.fromAsync(mapFrames(run, await viewFrames(frames, { areas }), cutOutPose, (i) => requests[i]));
  }

  return {
    positions,
    boxes: sightings.map(({ all }) => scaleBox(all.box, reduction)),
    outlines: { silhouettes: sightings.map(({ all }) => all), grid, fromCanvas: invert(enlargement(reduction)) },
    ...choiceOfPoses(sightings, grid),
    cutOut,
  };
}
