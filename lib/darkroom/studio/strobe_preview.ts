// The preview of a strobe: the very picture that will be exported, reduced for the screen.
import { factorWithin, shrunkFrame } from "../reel/shrink.ts";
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
  const factor = factorWithin(whole, MOST_PIXELS[effort] ?? MOST_PIXELS.quick);
  const improvable = factor > factorWithin(whole, MOST_PIXELS.fine);
  return {
    picture: shrunkFrame(whole, factor),
    facts: { width, height, factor, improvable, exact: true, ...factsOfReport(footage, report, warnings) },
    origins: source && { source, factor: 1, boxes: report.poseBoxes as Origins["boxes"], subject },
    seconds: 0,
  };
}
