// The chunks that declare a PNG's colours without a profile.
import { viewOf } from "../../core/bytes.ts";
import { type ColourTags, spaceOfCodePoints } from "../../core/colour_space.ts";
import type { RgbSpace } from "../../core/metadata.ts";

/** Their names. */
export const COLOUR_CHUNKS: readonly string[] = ["cICP", "sRGB", "gAMA", "cHRM"];

const SCALE = 100000;
const SRGB_CHROMATICITIES = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** Many programs state a power of 2.2, or 1/0.45, for what is sRGB. */
function transferOf(body: Uint8Array | undefined): RgbSpace["transfer"] {
  const power = body?.length === 4 ? SCALE / viewOf(body).getUint32(0) : NaN;
  return power > 0.1 && power < 10 && Math.abs(power - 2.2) > 0.03 ? power : "srgb";
}

function primariesOf(body: Uint8Array | undefined): RgbSpace["primaries"] {
  if (body?.length !== 32) return "srgb";
  const values = [2, 3, 4, 5, 6, 7, 0, 1].map((i) => viewOf(body).getUint32(4 * i) / SCALE);
  const [rx, ry, gx, gy, bx, by, , whiteY] = values, area = (gx - rx) * (by - ry) - (bx - rx) * (gy - ry);
  const isSound = Math.abs(area) > 0.01 && whiteY > 0.1 && values.every((value) => value <= 1);
  return isSound && values.some((value, i) => Math.abs(value - SRGB_CHROMATICITIES[i]) > 0.001) ? values : "srgb";
}

/** The tags that hold, in PNG's order of rank. `others` are those of the profile and of EXIF. */
export function declaredColours(chunks: ReadonlyMap<string, Uint8Array>, others: ColourTags): ColourTags {
  const points = chunks.get("cICP");
  if (points?.length === 4 && points[0] !== 2 && points[1] !== 2) {
    return { colours: spaceOfCodePoints(points[0], points[1]) };
  }
  if (others.icc || chunks.has("sRGB")) return { icc: others.icc };
  const primaries = primariesOf(chunks.get("cHRM")), gamma = chunks.get("gAMA"), transfer = transferOf(gamma);
  if (primaries === "srgb") return transfer === "srgb" ? others : { colours: { primaries, transfer } };
  return { colours: { primaries, transfer: gamma && transfer === "srgb" ? 2.2 : transfer } };
}
