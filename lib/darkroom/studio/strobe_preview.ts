// The preview of a strobe: the very picture that will be exported, reduced for the screen.
import { resize } from "../../operators/geometry/resize.ts";
import { shrunkSize } from "../reel/shrink.ts";
import type { PreviewRequest } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";
import type { Outcome } from "./kept_study.ts";
import type { Origins } from "./pose_map.ts";
import { factsOfReport, type Preview } from "./preview.ts";

/** The most pixels that are sent: at once, and when the settings rest. */
const MOST_PIXELS = { quick: 0.7e6, fine: 4.2e6, full: Infinity };

export function strobePreview(
  footage: Footage,
  { result, report, warnings, subject }: Outcome,
  { view, effort = "quick" }: Partial<PreviewRequest>,
): Preview {
  const { blend, source } = result.pictures ?? {}, whole = view === "mask" ? blend : result.picture;
  const { width, height } = whole;
  const factorWithin = (pixels: number): number => Math.max(1, Math.ceil(Math.sqrt(width * height / pixels)));
  const factor = factorWithin(MOST_PIXELS[effort] ?? MOST_PIXELS.quick);
  const improvable = factor > factorWithin(MOST_PIXELS.fine);
  return {
    picture: factor === 1 ? whole : resize(whole, { ...shrunkSize(whole, factor), filter: "box" }),
    facts: { width, height, factor, improvable, exact: true, ...factsOfReport(footage, report, warnings) },
    origins: source && { source, factor: 1, boxes: report.poseBoxes as Origins["boxes"], subject },
    seconds: 0,
  };
}
