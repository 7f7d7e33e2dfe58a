import { shifting } from "../../core/matrix.ts";
import { colourChannels, createFrame, type Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { warp } from "../../operators/geometry/warp.ts";
import * as option from "../../operators/option.ts";
import { findShift } from "../flow/match.ts";
import { referenceOf } from "../flow/reference.ts";
import { sameHeader } from "../frame/filters.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { layoutFor } from "./framing.ts";

function channelOf({ width, height, channels, data }: Frame, channel: number): Plane {
  const plane = planeOf(width, height);
  for (let p = 0; p < plane.data.length; p++) plane.data[p] = data[p * channels + channel];
  return plane;
}

/** Moves red and blue onto green, by fractions of a pixel. The air spreads the colours of a planet that stands low. */
export const alignColours: OperatorFunction<Record<never, never>> = defineOperator<Record<never, never>>({
  name: "align-colours",
  home: "marey:planet",
  summary: "move red and blue onto green",
  parameters: option.declare({}),
  header: sameHeader,
  apply(frame): Frame {
    if (colourChannels(frame) === 1) return frame;
    const floats = convertFrame(frame, { type: "f32" }), result = createFrame(floats, frame.meta);
    const green = referenceOf(channelOf(floats, 1), layoutFor(frame));
    result.data.set(floats.data);
    for (const channel of [0, 2]) {
      const plane = channelOf(floats, channel), { x, y } = findShift(plane, green);
      const moved = warp(plane, { matrix: shifting(x, y), filter: "lanczos", outside: "edge" });
      moved.data.forEach((value, p) => result.data[p * frame.channels + channel] = value);
    }
    return convertFrame(result, frame);
  },
});
