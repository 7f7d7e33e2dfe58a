// Runs strobe on a drawn scene, and compares the picture with the truth.
import assert from "node:assert/strict";
import { chronoResult } from "../../mod.ts";
import { errorAt, score } from "./scenes.ts";

export async function strobe({ frames }, options = {}, wanted = []) {
  const warnings = [], onWarning = (message) => warnings.push(message);
  const result = await chronoResult(frames, { mode: "strobe", threads: 1, onWarning, ...options }, wanted);
  return { ...result, warnings };
}

export function assertScores(scene, poses, picture, { subject = 99, outline = 93, background = 99.95 } = {}) {
  const got = score(scene, poses, picture);
  assert(got.subject >= subject && got.outline >= outline && got.background >= background, JSON.stringify(got));
}

/** The percentage of the pixels for which `among` holds that are within 24 levels of another picture's. */
export function agreement(picture, other, among) {
  const pixels = Array.from({ length: picture.width * picture.height }, (_, p) => p).filter(among);
  assert(pixels.length > 10);
  return 100 * pixels.filter((p) => errorAt(picture, other, p) <= 24).length / pixels.length;
}

/** The intersection over union of a grey mask and a true cover. */
export function maskOverlap({ data }, cover) {
  const pixels = [...cover.keys()], both = pixels.filter((p) => data[p] > 127 && cover[p] > 0.5).length;
  return both / pixels.filter((p) => data[p] > 127 || cover[p] > 0.5).length;
}
