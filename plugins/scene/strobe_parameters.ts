import { FADE, type Fade, type Parameter, parameter, type Rectangle } from "../../lib/plugin_api.ts";

function readFrameNumbers(given: unknown): number[] {
  const words = Array.isArray(given) ? given.map(String) : String(given).trim().split(/\s*,\s*|\s+/);
  if (words.length === 0 || !words.every((word) => /^\d+$/.test(word))) {
    throw new Error("expected frame numbers from 0, such as 1,4,7");
  }
  return [...new Set(words.map(Number))].sort((a, b) => a - b);
}

function readRegion(given: unknown): Rectangle {
  const [, ...parts] = /^\s*(\d+)x(\d+)(?:([-+]\d+)([-+]\d+))?\s*$/i.exec(String(given)) ?? [];
  const [columns, rows, left, top] = parts.map((part) => Number(part ?? 0));
  const { x, y, width, height } = typeof given === "object"
    ? given as Rectangle
    : { x: left, y: top, width: columns, height: rows };
  if ([x, y, width, height].every(Number.isInteger) && width > 0 && height > 0) return { x, y, width, height };
  throw new Error("expected WxH+X+Y in pixels, such as 800x600+100+50");
}

/** What a user can set in the strobe mode. */
export const STROBE_PARAMETERS: {
  readonly poses: Parameter<number | undefined>;
  readonly poseFrames: Parameter<number[] | undefined>;
  readonly focus: Parameter<number | undefined>;
  readonly order: Parameter<"forward" | "backward">;
  readonly region: Parameter<Rectangle | undefined>;
  readonly shadows: Parameter<"keep" | "drop">;
  readonly fade: Parameter<Fade | undefined>;
} = {
  poses: parameter.integer({ min: 1, max: 1000, help: "How many poses; by default as many as barely overlap" }),
  poseFrames: parameter.custom({
    syntax: "F,F…",
    harmless: true,
    help: "The frames to take the poses from",
    read: readFrameNumbers,
  }),
  focus: parameter.integer({ min: 0, syntax: "FRAME", help: "A pose that lies on top, at full strength" }),
  order: parameter.choice({
    choices: ["forward", "backward"],
    default: "forward",
    help: "Whether later or earlier poses lie on top",
  }),
  region: parameter.custom({
    syntax: "WxH+X+Y",
    harmless: true,
    help: "Look for the subject only here",
    read: readRegion,
  }),
  shadows: parameter.choice({
    choices: ["keep", "drop"],
    default: "keep",
    help: "Whether the poses cast their shadows",
  }),
  fade: FADE,
};
