import type { Frame, Header } from "../../core/frame.ts";
import { hasAlpha, headerOf } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import { applyStep } from "../../engine/evaluate.ts";
import type { Step } from "../../engine/plan.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { crop } from "../geometry/crop.ts";
import { composeInto, editableCopy } from "./composite.ts";
import { fadeByMask } from "./runs.ts";

/** Operators, and the part of a frame that they may touch. */
export interface ConfineOptions {
  readonly steps: readonly Step[];
  /** They see only this rectangle, which must lie on the frame. */
  readonly area?: Rectangle;
  /** Pixels stay as they are where this is white. */
  readonly mask?: Frame;
}

/** The header of a frame once a part has been put back into it. */
export function joined(whole: Header, part: Header): Header {
  return { ...headerOf(whole), ...richestFormat([whole, part]) };
}

/** Applies operators to a part of a frame. */
export const confine: OperatorFunction<ConfineOptions> = defineOperator<ConfineOptions>({
  name: "confine",
  home: "marey:composing",
  apply(frame, { steps, area, mask }): Frame {
    const part = steps.reduce(applyStep, area ? crop(frame, area) : frame);
    if (!area && (part.width !== frame.width || part.height !== frame.height)) return part;
    const result = editableCopy(area ? frame : part, joined(area ? frame : part, area ? part : frame));
    // As in ImageMagick, the frame shows through what the operators have made transparent, unless it has alpha itself.
    if (area) composeInto(result, part, area.x, area.y, { compose: hasAlpha(frame) ? "copy" : "over" });
    if (mask) fadeByMask(result, convertFrame(frame, result), mask, true);
    return result;
  },
});
