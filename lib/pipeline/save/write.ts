// Writing within a run.
import type { ByteSink } from "../../core/codec.ts";
import { retagged } from "../../core/colour_space.ts";
import { blame, FormatError, InputError, ToolError, UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Layer, LayeredPicture } from "../../core/layer.ts";
import type { Metadata } from "../../core/metadata.ts";
import { untagOperator } from "../../engine/colours.ts";
import { evaluate } from "../../engine/evaluate.ts";
import { Clip, type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { mapFrames } from "../../engine/map.ts";
import { planOfFrame, withStep } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { encodeFrame, holdsSequences, writeFrames } from "../../engine/write.ts";
import { createOutput, type Output } from "../../host/output.ts";
import { layerFolder } from "../../layers/codecs.ts";
import { inOneColourSpace } from "../colours.ts";
import { guardOf } from "../guard/guard.ts";
import { generationOf } from "../guard/mark.ts";
import { withLabels } from "../labels.ts";
import { inFileColours, sharesProfile } from "./colours.ts";
import { type Destination, pathOfFrame } from "./destination.ts";
import type { StagedFiles } from "./staged_files.ts";

/** A picture whose layers, if it has any, go into the formats that hold layers. `chronoResult` gives one. */
export interface PictureToSave {
  /** The flattened picture. */
  readonly picture: Frame;
  /** From the bottom. */
  readonly layers?: readonly Layer[];
}

/** Anything that can be written. */
export type Saveable = Frame | FramesLike | PictureToSave;

/** The colour space goes only once the frame has been converted. */
const STRIPPED: Metadata = {
  exif: undefined,
  xmp: undefined,
  iptc: undefined,
  resolution: undefined,
  orientation: undefined,
  taken: undefined,
  properties: undefined,
};

/** Whether it is a picture that may have layers. */
export function hasPicture(input: Saveable): input is PictureToSave {
  return "picture" in Object(input);
}

/** Whether it is one picture, and no sequence. A frame that is not sound counts, so that the error says what it lacks. */
export function isSingle(input: Saveable): input is Frame | PictureToSave {
  return hasPicture(input) || "data" in Object(input);
}

/** One frame or several as a sequence. */
export function asFrames(input: Saveable): Frames {
  return toFrames(isSingle(input) ? [hasPicture(input) ? input.picture : input] : input);
}

/** The frames as the file is to get them. A rate that was asked for wins over their own. */
async function prepared(run: Run, input: Saveable, to: Destination): Promise<Frames> {
  const { strip, settings: { fps, colourSpace } } = to, given = asFrames(input);
  const unifies = sharesProfile(to.codec) && !to.numbered && !colourSpace && !strip;
  return (unifies ? await inOneColourSpace(run, given) : given).mapPlans((plan) => {
    const coloured = inFileColours(fps ? withLabels(plan, { delay: 1 / fps }) : plan, to, strip);
    return strip ? withStep(withLabels(coloured, STRIPPED), untagOperator, {}) : coloured;
  });
}

/** Layers are in their picture's colour space. */
async function preparedLayers(run: Run, { picture, layers }: PictureToSave, to: Destination): Promise<Layer[]> {
  const { checkLayer } = await import("./layered.ts");
  layers?.forEach(checkLayer);
  return await Array.fromAsync(layers ?? [], async (layer) => {
    const frame = { ...layer.frame, meta: retagged(layer.frame.meta ?? {}, picture.meta ?? {}) };
    return { ...layer, frame: await evaluate(inFileColours(planOfFrame(frame), to, to.strip), run) };
  });
}

async function layersOf(run: Run, input: Saveable, to: Destination): Promise<LayeredPicture> {
  const { gatherLayers } = await import("./layered.ts");
  const layers = hasPicture(input) ? await preparedLayers(run, input, to) : undefined;
  return gatherLayers(run, await prepared(run, input, to), layers);
}

async function packed(sink: ByteSink, gzip: boolean | undefined, write: (sink: ByteSink) => unknown): Promise<void> {
  const packer = gzip ? (await import("../../host/gzip.ts")).gzipSink(sink) : undefined;
  await write(packer ?? sink);
  await packer?.flush();
}

/** Writes all frames into one sink. */
export function writeInto(run: Run, input: Saveable, sink: ByteSink, to: Destination): Promise<void> {
  const { codec, settings } = to;
  return packed(sink, to.gzip, async (inner) => {
    if (codec.encodeLayers && hasPicture(input) && input.layers) {
      return (await import("./layered.ts")).writeLayers(await layersOf(run, input, to), inner, to);
    }
    const count = await writeFrames(run, await prepared(run, input, to), inner, { codec, settings });
    if (count > 1 && to.gzip && !holdsSequences(codec)) {
      throw new UsageError(`a ${codec.name} file holds one frame; put a number such as %05d into the name`);
    }
  });
}

/** Asks the guard once more, whatever the writer has declared. Returns the generation for the file's mark. */
function clearedGeneration(run: Run, path: string, { edits, generation }: Destination): number {
  const isEdit = guardOf(run).check(path, edits);
  return generation ?? (isEdit ? generationOf(path) : 0);
}

/** Starts a file that the guard has cleared, with the mark of a result if it is to have one. */
export async function guardedOutput(run: Run, path: string, to: Destination): Promise<Output> {
  const generation = clearedGeneration(run, path, to);
  if (generation === 0) return createOutput(path);
  const { withMark } = await import("../guard/marking.ts");
  return withMark(createOutput(path), to.gzip ? "gzip" : to.codec.name, generation);
}

async function fill(
  run: Run,
  to: Destination,
  position: number,
  write: (output: Output) => Promise<void>,
): Promise<Output> {
  const path = pathOfFrame(to, position), output = await guardedOutput(run, path, to);
  try {
    await write(output);
    output.close();
    return output;
  } catch (error) {
    output[Symbol.dispose]();
    // What is wrong with an input names that input already.
    throw error instanceof ToolError || error instanceof FormatError
      ? blame(error, path === "-" ? "stdout" : path)
      : error;
  }
}

/** Yields each file of a destination once it is whole. Numbered ones are encoded on all threads. */
async function* wholeFiles(run: Run, input: Saveable, to: Destination): AsyncGenerator<StagedFiles> {
  if (to.codec === layerFolder) {
    const { stageFolder } = await import("./folder.ts");
    const generation = clearedGeneration(run, to.path, to);
    return yield await stageFolder(await layersOf(run, input, to), to.path, to.settings, generation);
  }
  if (!to.numbered || isSingle(input)) {
    return yield await fill(run, to, 0, (output) => writeInto(run, input, output, to));
  }
  const { codec, settings } = to, frames = asFrames(input);
  let position = 0;
  if (codec.encode) {
    for await (const bytes of mapFrames(run, await prepared(run, frames, to), encodeFrame, { codec, settings })) {
      yield await fill(run, to, position++, (output) => packed(output, to.gzip, (sink) => sink.write(bytes)));
    }
  } else {
    for await (const plan of frames.plans(run)) {
      yield await fill(run, to, position++, (output) => writeInto(run, new Clip([plan]), output, to));
    }
  }
  if (position === 0) throw new InputError("expected at least one frame to write, got none");
}

/** Writes frames. Each file replaces an old one as soon as it is whole, and not before. */
export async function writeTo(run: Run, frames: Saveable, destination: Destination): Promise<void> {
  for await (using output of wholeFiles(run, frames, destination)) output.commit();
}

/** Writes frames, but replaces nothing until the result is committed. */
export async function stageTo(run: Run, frames: Saveable, destination: Destination): Promise<StagedFiles> {
  using guard = new DisposableStack();
  const outputs: StagedFiles[] = [];
  for await (const output of wholeFiles(run, frames, destination)) outputs.push(guard.use(output));
  const kept = guard.move();
  return { commit: () => outputs.forEach((output) => output.commit()), [Symbol.dispose]: () => kept.dispose() };
}

/** Writes several outputs side by side, then calls `beforeCommit`. If anything fails, none replaces anything. */
export async function writeAll(
  run: Run,
  outputs: Iterable<readonly [Saveable, Destination]>,
  beforeCommit?: () => void,
): Promise<void> {
  const staging = Array.from(outputs, ([frames, destination]) => stageTo(run, frames, destination));
  using guard = new DisposableStack();
  // After a failure the others are not waited for, since one that shares its source may wait for ever.
  const keep = (files: StagedFiles): unknown => guard.disposed ? files[Symbol.dispose]() : guard.use(files);
  for (const files of staging) files.then(keep, () => {});
  const staged = await Promise.all(staging);
  beforeCommit?.();
  for (const files of staged) files.commit();
}
