import { Frames } from "../../engine/frames.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { renderVideo, type VideoPicture, type VideoRequest } from "./render.ts";

/** The pictures of a video in order, by the length of a trail or by windows. */
export async function* videoPictures(
  run: Run,
  input: Frames,
  request: VideoRequest,
): AsyncGenerator<VideoPicture, void> {
  const render = request.settings.trail ? (await import("./trail.ts")).renderTrail : renderVideo;
  yield* render(run, input, request);
}

/** The same as frames, which are made when they are read. */
export function videoFrames(input: Frames, request: VideoRequest): Frames {
  return new Frames(async function* (run: Run): AsyncGenerator<FramePlan> {
    for await (const { picture } of videoPictures(run, input, request)) yield planOfFrame(picture, true);
  }, input.options);
}
