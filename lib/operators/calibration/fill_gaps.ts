import { type Frame, headerOf } from "../../core/frame.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";

/** Replaces each float that is no finite number by the sample before it in its colour, or by 0 where there is none. */
export const fillGaps: OperatorFunction<Record<never, never>> = defineOperator<Record<never, never>>({
  name: "fill-gaps",
  home: "marey:calibration",
  header: headerOf,
  apply(frame): Frame {
    const back = frame.channels * (frame.meta.bayer ? 2 : 1);
    let { data } = frame;
    for (let i = 0; i < data.length; i++) {
      if (Number.isFinite(data[i])) continue;
      if (data === frame.data) data = data.slice();
      data[i] = data[i - back] ?? 0;
    }
    return { ...frame, data };
  },
});
