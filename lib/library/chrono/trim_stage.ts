import { InputError } from "../../core/errors.ts";
import { readFrameRange } from "../../core/frame_range.ts";
import * as parameter from "../../core/parameter_types.ts";
import { range } from "../../operators/sequence/select.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Keeps the frames that the user asked for. */
export const trimStage: Stage = defineStage({
  name: "trim",
  parameters: {
    frames: parameter.custom({
      syntax: "START/END/STEP",
      short: "f",
      help: 'The frames to use, from 0, without END; "." leaves a part open',
      read: readFrameRange,
    }),
  },
  apply(_run, frames, options) {
    const kept = options.frames ? range(frames, options.frames) : frames;
    if (kept.length === 0 && frames.length) throw new InputError(`--frames leaves none of the ${frames.length} frames`);
    return { frames: kept };
  },
});
