// The built-in pose effects. Lengths are percentages of a pose's size.
import {
  colourRampParameter,
  convertFrame,
  definePoseEffect,
  type PoseEffect,
  rampParameter,
} from "../../lib/plugin_api.ts";

/** Takes colour out of the poses, or adds to it. */
export const saturationEffect: PoseEffect = definePoseEffect({
  name: "saturation",
  summary: "Takes colour out of the poses, or adds to it",
  parameters: { amount: rampParameter({ min: 0, max: 4, default: "0..1", help: "A factor; 0 gives grey" }) },
  apply: ({ frame, options, at, operate }) => operate(frame, "modulate", { saturation: at(options.amount) }),
});

/** How much of a tint is flat colour, without which black and white clothes would take none. */
const FLAT_TINT = 0.35;

/** Colours the poses, and keeps their shading. */
export const tintEffect: PoseEffect = definePoseEffect({
  name: "tint",
  summary: "Colours the poses, and keeps their shading",
  parameters: {
    amount: rampParameter({ min: 0, max: 1, default: "0.8", help: "How much of the colour to use" }),
    colour: colourRampParameter({ default: "#0080ff..#ff4000", help: "The colour" }),
  },
  apply({ frame, options, at, operate }) {
    const amount = at(options.amount), colour = at(options.colour);
    const pale = operate(frame, "modulate", { saturation: 1 - amount });
    return operate(operate(pale, "tint", { colour, amount }), "colorize", { colour, amount: FLAT_TINT * amount });
  },
});

/** Fills the poses with one colour. */
export const silhouetteEffect: PoseEffect = definePoseEffect({
  name: "silhouette",
  summary: "Fills the poses with one colour",
  parameters: {
    amount: rampParameter({ min: 0, max: 1, default: "1", help: "How much the colour hides" }),
    colour: colourRampParameter({ default: "black", help: "The colour" }),
  },
  apply: ({ frame, options, at, operate }) =>
    operate(frame, "colorize", { colour: at(options.colour), amount: at(options.amount) }),
});

/** Blurs the poses, with their edges. */
export const blurEffect: PoseEffect = definePoseEffect({
  name: "blur",
  summary: "Blurs the poses",
  parameters: { amount: rampParameter({ min: 0, max: 8, default: "2..0", help: "In percent of a pose's size" }) },
  apply({ frame, options, size, at, operate }) {
    const sigma = at(options.amount) * size / 100;
    return sigma > 0 ? operate(frame, "blur", { sigma }) : frame;
  },
});

/** Two standard deviations outside a straight edge, a blur leaves this much cover; it falls by this much in one more. */
const COVER_AT_TWO_SIGMA = 0.023, SLOPE_AT_TWO_SIGMA = 0.054;

/** Draws a line around each pose. */
export const outlineEffect: PoseEffect = definePoseEffect({
  name: "outline",
  summary: "Draws a line around each pose",
  parameters: {
    amount: rampParameter({ min: 0, max: 15, default: "1.5", help: "Its width, in percent of a pose's size" }),
    colour: colourRampParameter({ default: "white", help: "Its colour" }),
  },
  apply({ frame, options, size, at, operate }) {
    const sigma = at(options.amount) * size / 100 / 2, [red, green, blue, alpha] = at(options.colour);
    if (sigma === 0) return frame;
    // A contour of the blurred body is smoother than the mask, whose every bump a dilation would enlarge.
    const soft = operate(convertFrame(frame, { type: "u16" }), "blur", { sigma, channels: "a" });
    const gain = Math.max(1, sigma / SLOPE_AT_TWO_SIGMA);
    const cover = [0, 0, 0, gain, Math.min(0, 0.5 - gain * COVER_AT_TWO_SIGMA)];
    const solid = operate(soft, "colourMatrix", {
      matrix: [...[red, green, blue].map((own) => [0, 0, 0, 0, own]), cover],
    });
    const line = operate(solid, "arithmetic", { operation: "multiply", value: alpha, channels: "a" });
    return operate(line, "composite", { overlay: frame });
  },
});
