// Frames on their way into the files that they were read from.
import { Clip, type Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { isVideo } from "../formats.ts";
import { guardOf } from "../guard/guard.ts";
import { metaOfPlan } from "../labels.ts";
import { type Destination, pathOfFrame } from "../save/destination.ts";
import type { StagedFiles } from "../save/staged_files.ts";
import { asFrames, hasPicture, isSingle, type Saveable, stageTo, writeInto } from "../save/write.ts";
import { planEdit, type PlannedEdit } from "./edit.ts";
import type { Told } from "./keeper.ts";

/** Writes the new file beside the one that is edited. */
export function stageEdit(run: Run, edit: PlannedEdit, written: Saveable, to: Destination): Promise<StagedFiles> {
  return edit.stage((sink) => writeInto(run, written, sink, { ...to, ...edit.encoding, gzip: false }));
}

/** Writes numbered files, of which some may be inputs. */
export async function stageNumbered(run: Run, frames: Frames, to: Destination, told: Told): Promise<StagedFiles> {
  using owned = new DisposableStack();
  const files: StagedFiles[] = [];
  for await (const plan of frames.plans(run)) {
    const one = { ...to, numbered: false, path: pathOfFrame(to, files.length) }, clip = new Clip([plan]);
    const staging = guardOf(run).check(one.path, to.edits)
      ? stageEdit(run, await planEdit(run, one.path, one, told), clip, one)
      : stageTo(run, clip, one);
    files.push(owned.use(await staging));
  }
  const kept = owned.move();
  return { commit: () => files.forEach((file) => file.commit()), [Symbol.dispose]: () => kept.dispose() };
}

/** A program says what it wants by the frames that it hands over: which they are, and the profiles that they bear. */
function toldByFrames(input: Saveable, { codec, strip }: Destination): Told {
  const frames = asFrames(input), meta = frames instanceof Clip && frames.items[0] && metaOfPlan(frames.items[0]);
  const readsProfiles = codec.name !== "gif" && !isVideo(codec);
  return {
    strip,
    drops: (["icc", "exif", "xmp", "iptc"] as const).filter((name) => readsProfiles && meta && !meta[name]),
    colours: Boolean(meta && (meta.colourSpace !== undefined || meta.storage?.inks === false)),
    frames: !codec.encodeLayers || hasPicture(input),
    format: true,
    moves: true,
    samples: true,
  };
}

/** Writes what `save` was given over the files that it was opened from. */
export async function stageSaved(run: Run, input: Saveable, to: Destination): Promise<StagedFiles> {
  const told = toldByFrames(input, to);
  if (to.numbered && !isSingle(input)) return await stageNumbered(run, asFrames(input), to, told);
  const one = { ...to, numbered: false, path: pathOfFrame(to, 0) }, edit = await planEdit(run, one.path, one, told);
  if (!edit.holdsSequences && asFrames(input).length !== 1) return await stageTo(run, input, to);
  return await stageEdit(run, edit, input, one);
}
