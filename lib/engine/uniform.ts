// Brings the frames of a sequence to one shape.
import { API_VERSION } from "../core/definition.ts";
import { InputError } from "../core/errors.ts";
import type { Header, PixelFormat, Shape } from "../core/frame.ts";
import type { Operator } from "../core/operator.ts";
import { convertFrame, richestFormat, sameFormat } from "../core/pixel_format.ts";
import { convertRows } from "../core/rows.ts";
import type { Clip } from "./frames.ts";
import { type FramePlan, nameOfPlan, withStep } from "./plan.ts";

function reformatted(header: Header, format: Partial<PixelFormat>): Header {
  return { ...header, channels: format.channels ?? header.channels, type: format.type ?? header.type };
}

/** Changes the channels or the sample type. */
export const reformatOperator: Operator<Partial<PixelFormat>> = {
  apiVersion: API_VERSION,
  kind: "operator",
  name: "reformat",
  home: "marey:engine",
  anySize: true,
  apply: convertFrame,
  header: reformatted,
  rows: (reader, format) => convertRows(reader, reformatted(reader.header, format)),
};

/** How many offenders an error lists before it only counts them. */
const LISTED = 10;

function sizeOf({ width, height }: Shape): string {
  return `${width}x${height}`;
}

/** The error for frames whose size is not the expected one. */
export function sizeError(expected: Shape, offenders: readonly { name: string; shape: Shape }[]): InputError {
  const listed = offenders.slice(0, LISTED).map(({ name, shape }) => `${name} is ${sizeOf(shape)}`);
  if (offenders.length > LISTED) listed.push(`and ${offenders.length - LISTED} more`);
  return new InputError(`expected every frame to be ${sizeOf(expected)}, but ${listed.join(", ")}`);
}

/** The plan with its pixels in the given format. */
export function inFormat(plan: FramePlan, { channels, type }: PixelFormat): FramePlan {
  return sameFormat(plan.header!, { channels, type }) ? plan : withStep(plan, reformatOperator, { channels, type });
}

/** The commonest size among some headers, with the richest of their pixel formats. */
export function commonShape(headers: readonly Header[]): Shape {
  if (headers.length === 0) throw new InputError("expected at least one frame, got none");
  const groups = [...Map.groupBy(headers, sizeOf).values()];
  const commonest = groups.reduce((best, group) => group.length > best.length ? group : best);
  return { width: commonest[0].width, height: commonest[0].height, ...richestFormat(commonest) };
}

/** Promotes the frames of a clip with known headers to the richest format among them. Their sizes must agree. */
export function makeUniform(clip: Clip): { clip: Clip; shape: Shape } {
  const shape = commonShape(clip.items.map((plan) => plan.header!));
  const offenders = clip.items
    .map((plan, position) => ({ name: nameOfPlan(plan, position), shape: plan.header! }))
    .filter((frame) => sizeOf(frame.shape) !== sizeOf(shape));
  if (offenders.length > 0) throw sizeError(shape, offenders);
  return { clip: clip.mapPlans((plan) => inFormat(plan, shape)), shape };
}
