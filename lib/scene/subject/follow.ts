// Looks for the subject in every frame.
import type { Rectangle } from "../../core/metadata.ts";
import { mapFrames, mapTasks } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { scaleBox } from "../../vision/rectangles.ts";
import { alignedPositions, reducedFrames, type Survey } from "../survey.ts";
import type { Backdrop } from "./backdrop.ts";
import { type Finding, searchFrame, searchSketch } from "./blobs.ts";
import { followBlobs, type Sighting, type TrackHints } from "./tracks.ts";

/** The frames that show the subject. Those that the user has named are searched even if they are badly aligned or lit. */
export async function followSubject(
  run: Run,
  survey: Survey,
  backdrop: Backdrop,
  hints: TrackHints,
  area?: Rectangle,
): Promise<Sighting[]> {
  const wanted = hints.named,
    region = area && scaleBox(area, 1 / survey.reduction),
    findings = new Map<number, Finding>();
  const shared = { backdrop, region, separates: hints.wanted.length + hints.rejected.length > 0 };
  const searches = survey.sketches.map((sketch, i) => ({ ...shared, position: survey.positions[i], sketch }));
  for await (const finding of mapTasks(run, searchSketch, searches)) {
    findings.set(survey.positions[findings.size], finding);
  }
  const others = [...new Set([...alignedPositions(survey), ...wanted])].filter((position) => !findings.has(position));
  const { frames, placements } = await reducedFrames(survey, others);
  const search = (i: number) => ({ ...shared, position: others[i], placement: placements[i] });
  let done = 0;
  for await (const finding of mapFrames(run, frames, searchFrame, search)) findings.set(others[done++], finding);
  const usable = [...findings].filter(([position, { disturbed }]) => !disturbed || wanted.includes(position));
  return followBlobs(usable.sort(([a], [b]) => a - b).map(([, { blobs }]) => blobs), survey.grid, hints);
}
