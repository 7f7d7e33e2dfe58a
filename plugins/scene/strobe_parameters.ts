import {
  type Bound,
  type Detector,
  FADE,
  type Fade,
  type Frames,
  type Matte,
  type Parameter,
  parameter,
  type Rectangle,
  stepParameter,
} from "../../lib/plugin_api.ts";
import { BRUSH } from "./brush_parameter.ts";
import { autoDetector } from "./detectors.ts";
import { LOOK_PARAMETERS } from "./strobe_looks.ts";

function readFrameNumbers(given: unknown): number[] {
  const words = Array.isArray(given) ? given.map(String) : String(given).trim().split(/\s*,\s*|\s+/);
  if (words.length === 0 || !words.every((word) => /^\d+$/.test(word))) {
    throw new Error("expected frame numbers from 0, such as 1,4,7");
  }
  return [...new Set(words.map(Number))].sort((a, b) => a - b);
}

/** A place in a frame, as the user gives it. */
export interface Pointed {
  readonly frame: number;
  readonly x: number;
  readonly y: number;
}

function readPointed(given: unknown): Pointed[] {
  if (Array.isArray(given)) return given.flatMap(readPointed);
  const places = typeof given === "object" ? [given as Pointed] : String(given).trim().split(/[\s,]+/).map((word) => {
    const [, x, y, frame] = /^(\d+(?:\.\d+)?)\/(\d+(?:\.\d+)?)@(\d+)$/.exec(word)?.map(Number) ?? [];
    return { frame, x, y };
  });
  if (places.every(({ frame, x, y }) => Number.isInteger(frame) && x >= 0 && y >= 0)) return places;
  throw new Error("expected X/Y@FRAME in pixels, such as 640/360@12");
}

function pointing(help: string): Parameter<Pointed[] | undefined> {
  return { ...parameter.custom({ syntax: "X/Y@FRAME", harmless: true, help, read: readPointed }), repeats: true };
}

/** What a user can set in the strobe mode. */
export const STROBE_PARAMETERS: typeof LOOK_PARAMETERS & {
  readonly poses: Parameter<number | undefined>;
  readonly poseFrames: Parameter<number[] | undefined>;
  readonly focus: Parameter<number | undefined>;
  readonly order: Parameter<"forward" | "backward">;
  readonly region: Parameter<Rectangle | undefined>;
  readonly subject: Parameter<Pointed[] | undefined>;
  readonly notSubject: Parameter<Pointed[] | undefined>;
  readonly detector: Parameter<Bound<Detector> | undefined>;
  readonly masks: Parameter<Frames | undefined>;
  readonly matte: Parameter<Bound<Matte> | undefined>;
  readonly matteModel: Parameter<string | undefined>;
  readonly brush: typeof BRUSH;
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
  region: parameter.rectangle({ help: "Look for the subject only here" }),
  subject: pointing("A place on the one to follow; may be repeated"),
  notSubject: pointing("A place on something not to follow; may be repeated"),
  detector: stepParameter("detector", { default: autoDetector, help: "How the subject is found" }),
  masks: parameter.input({ syntax: "FOLDER|VIDEO", help: "Masks of the subject, which replace marey's own" }),
  matte: stepParameter<Matte>("matte", { help: "What improves each pose's mask" }),
  matteModel: parameter.text({ syntax: "FILE.onnx", help: "Improve each pose's mask with this neural network" }),
  brush: BRUSH,
  shadows: parameter.choice({
    choices: ["keep", "drop"],
    default: "keep",
    help: "Whether the poses cast their shadows",
  }),
  fade: FADE,
  ...LOOK_PARAMETERS,
};
