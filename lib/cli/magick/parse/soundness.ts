// How `identify` finds damage without decoding every file.
import { readExactly } from "../../../core/bytes.ts";
import type { ByteSource } from "../../../core/codec.ts";
import { withFrame } from "../../../engine/map.ts";
import { forWorker, type FramePlan } from "../../../engine/plan.ts";
import { doNothing, type Run } from "../../../engine/run.ts";
import { fileSource } from "../../../host/files.ts";

/** So many zeros in a row are more likely a hole in the file than a part of the picture. */
const SUSPECT_ZEROS = 32;

function hasHole(bytes: Uint8Array, from: number, to: number): boolean {
  // Any such run holds a whole block of half its length.
  const block = SUSPECT_ZEROS / 2;
  for (let at = from; at + block <= to; at += block) {
    if (bytes[at] === 0 && bytes.subarray(at, at + block).every((byte) => byte === 0)) return true;
  }
  return false;
}

/** Whether a JPEG has one scan, which runs to the end marker with no stray marker and no hole. */
function jpegLooksWhole(source: ByteSource): boolean {
  const bytes = readExactly(source, 0, source.size);
  let start = 2;
  for (let marker = 0; marker !== 0xda; start += 2 + (bytes[start + 2] << 8 | bytes[start + 3])) {
    if (bytes[start] !== 0xff || (marker = bytes[start + 1]) === 0xff) return false;
  }
  for (let at = bytes.indexOf(0xff, start), restarts = 0; at >= 0; at = bytes.indexOf(0xff, at + 2)) {
    if (bytes[at + 1] === 0xd9) return at > start && !hasHole(bytes, start, at);
    if (bytes[at + 1] !== 0 && bytes[at + 1] !== 0xd0 + restarts++ % 8) return false;
  }
  return false;
}

/** Whether a PNG runs to its last chunk, with every checksum right. */
async function pngLooksWhole(source: ByteSource): Promise<boolean> {
  const { chunkAt, soundBody } = await import("../../../codecs/png/chunks.ts");
  for (let chunk = chunkAt(source, 8); chunk && chunk.end <= source.size; chunk = chunkAt(source, chunk.end)) {
    if (!soundBody(source, chunk)) return false;
    if (chunk.name === "IEND") return true;
  }
  return false;
}

async function looksWhole({ source }: FramePlan): Promise<boolean> {
  if (source.kind !== "file") return false;
  const bytes = fileSource(source.path, source.size), { name } = source.codec;
  return name === "jpeg" ? !source.locator && jpegLooksWhole(bytes) : name === "png" && await pngLooksWhole(bytes);
}

/** Fails if an image is damaged. It is decoded unless its file's structure vouches for it; with `fully`, always. */
export async function checkSoundness(run: Run, plan: FramePlan, fully: boolean): Promise<void> {
  if (!fully && await looksWhole(plan)) return;
  await run.callHere(withFrame, { plan: forWorker(plan), task: doNothing, index: 0, options: undefined });
}
