// Colour spaces that are one curve and one matrix, as nearly all are. ICC calls them matrix/shaper profiles.
import { hasSignature, viewOf } from "../core/bytes.ts";
import { type ColourTags, hdrSpaceOf, modelOfProfile, NAMED_SPACES, tagOfProfile } from "../core/colour_space.ts";
import { chain, invert, type Matrix } from "../core/matrix.ts";
import type { ColourSpaceName, RgbSpace } from "../core/metadata.ts";
import { type Curve, curveOfTag, curveOfTransfer, sameCurve } from "./curves.ts";

/** How samples become light. */
export interface Shaper {
  readonly curve: Curve;
  /** From linear RGB to XYZ, adapted to D50. */
  readonly toXyz: Matrix;
  /** Whether its light goes beyond white. */
  readonly isHdr?: boolean;
}

const D65 = [0.3127, 0.329];
/** The white of every profile's XYZ. */
export const D50: readonly number[] = [0.9642, 1, 0.8249];

const CHROMATICITIES: Readonly<Record<ColourSpaceName, readonly number[]>> = {
  "srgb": [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65],
  "display-p3": [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, ...D65],
  "adobe-rgb": [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, ...D65],
  "prophoto": [0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001, 0.3457, 0.3585],
  "rec2020": [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65],
};

const BRADFORD: Matrix = [0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296];
/** The makers' profiles of one space differ by up to 0.0003 in XYZ. */
const SAME_XYZ = 0.001;

function times(matrix: Matrix, [x, y, z]: readonly number[]): number[] {
  return [0, 3, 6].map((row) => matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z);
}

function diagonal([x, y, z]: readonly number[]): Matrix {
  return [x, 0, 0, 0, y, 0, 0, 0, z];
}

function chromaticitiesOf({ primaries }: RgbSpace): readonly number[] {
  return typeof primaries === "string" ? CHROMATICITIES[primaries] : primaries;
}

function whiteOf(space: RgbSpace): number[] {
  const [x, y] = chromaticitiesOf(space).slice(6);
  return [x / y, 1, (1 - x - y) / y];
}

/** Bradford's chromatic adaptation from a space's white to D50. */
export function adaptationOf(space: RgbSpace): Matrix {
  const from = times(BRADFORD, whiteOf(space)), gains = times(BRADFORD, D50).map((cone, i) => cone / from[i]);
  return chain(invert(BRADFORD), diagonal(gains), BRADFORD);
}

/** The shaper of a declared space. */
export function shaperOfSpace(space: RgbSpace): Shaper {
  const [rx, ry, gx, gy, bx, by] = chromaticitiesOf(space);
  const corners = [rx, gx, bx, ry, gy, by, 1 - rx - ry, 1 - gx - gy, 1 - bx - by];
  const toXyz = chain(adaptationOf(space), corners, diagonal(times(invert(corners), whiteOf(space))));
  return { curve: curveOfTransfer(space.transfer), toXyz, isHdr: hdrSpaceOf({ colours: space }) !== undefined };
}

const SRGB = shaperOfSpace(NAMED_SPACES.srgb);

function shaperOfProfile(icc: Uint8Array): Shaper | undefined {
  if (tagOfProfile(icc, "A2B0") || !hasSignature(icc, "XYZ ", 20)) return undefined;
  const isGrey = modelOfProfile(icc) === "GRAY";
  const [curve, ...others] = [...isGrey ? "k" : "rgb"].map((name) => curveOfTag(tagOfProfile(icc, `${name}TRC`)));
  if (!curve || !others.every((other) => other && sameCurve(curve, other))) return undefined;
  if (isGrey) return { curve, toXyz: SRGB.toXyz };
  const columns = [..."rgb"].map((name) => tagOfProfile(icc, `${name}XYZ`) ?? new Uint8Array(0));
  if (columns.some(({ length }) => length < 20)) return undefined;
  const toXyz = [8, 12, 16].flatMap((at) => columns.map((column) => viewOf(column).getInt32(at) / 65536));
  return invert(toXyz).every(Number.isFinite) ? { curve, toXyz } : undefined;
}

/** The shaper of a frame's colours; `undefined` for a profile that takes LittleCMS. Bytes that are no profile count as none. */
export function shaperOf(tags: ColourTags): Shaper | undefined {
  const hdr = hdrSpaceOf(tags);
  if (!hdr && modelOfProfile(tags.icc)) return shaperOfProfile(tags.icc!);
  const space = hdr ?? tags.colours;
  return space ? shaperOfSpace(space) : SRGB;
}

/** Whether two shapers have the same primaries. */
export function samePrimaries(a: Shaper, b: Shaper): boolean {
  return a.toXyz.every((value, i) => Math.abs(value - b.toXyz[i]) < SAME_XYZ);
}
