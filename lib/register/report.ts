// What alignment tells the user. Frames and pixels are counted as the user does, in the whole clip.
import { chain, invert, type Matrix, shifting } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { Clip } from "../engine/frames.ts";
import type { Excerpt } from "../engine/mode.ts";
import type { CameraState } from "./options.ts";
import { curveAt } from "./tone_curves.ts";

const LISTED = 5;

/** The warning about some frames of a clip whose first one has the number `offset`. */
export function doubtAbout(clip: Clip, unaligned: readonly number[], offset: number): string | undefined {
  if (unaligned.length === 0) return undefined;
  if (unaligned.length === clip.length - 1) {
    return "the frames share too little detail to be aligned, so they are used as they are";
  }
  const names = unaligned.slice(0, LISTED).map((position) => {
    const { name, index } = clip.items[position].header!.meta;
    return name === undefined || index !== undefined ? String(position + offset) : `${position + offset} (${name})`;
  });
  const more = unaligned.length > LISTED ? ` and ${unaligned.length - LISTED} more` : "";
  const [noun, each] = unaligned.length === 1 ? ["frame", "it"] : ["frames", "each"];
  const cause = `too little matches the other frames; ${each} stays where the frame before it lies`;
  return `cannot align ${noun} ${names.join(", ")}${more}: ${cause}`;
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0;
}

function reportOfMotion(states: readonly CameraState[], toWhole: Matrix): object[] {
  return states.map(({ matrix, aligned, agreement }) => ({
    aligned,
    agreement: rounded(agreement, 2),
    matrix: chain(toWhole, matrix, invert(toWhole)).map((value) => Math.abs(value) < 1e-12 ? 0 : rounded(value, 8)),
  }));
}

/** How frames were placed. */
export interface Placed {
  readonly model: string;
  readonly moved: boolean;
  readonly surface: string;
  readonly canvas: Rectangle;
  readonly states: readonly CameraState[];
}

/** The report's entry `alignment`. */
export function alignmentReport(
  { states, canvas, ...rest }: Placed,
  { offset, origin = { x: 0, y: 0 } }: Excerpt,
): object {
  return {
    ...rest,
    canvas: rest.surface === "plane" ? { ...canvas, x: canvas.x + origin.x, y: canvas.y + origin.y } : canvas,
    unaligned: states.flatMap(({ aligned }, position) => aligned ? [] : [position + offset]),
    frames: [...Array<null>(offset).fill(null), ...reportOfMotion(states, shifting(origin.x, origin.y))],
  };
}

/** The report's entry `exposure`. */
export function exposureReport(states: readonly Pick<CameraState, "curves">[], { offset }: Excerpt): object {
  const gains = states.map(({ curves }) => curves?.map((curve) => rounded(curveAt(curve, 0.5) / 0.5, 4)) ?? null);
  return { gains: [...Array<null>(offset).fill(null), ...gains] };
}
