// A folder of PNGs with a manifest, read like any other layered file.
import { blame, FileError, FormatError } from "../../core/errors.ts";
import { Clip } from "../../engine/frames.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import { joinPath } from "../../host/paths.ts";
import { MANIFEST, manifestIn, parseManifest } from "../../layers/manifest.ts";
import { listPictures, placeLayer, type Stored } from "../../layers/placing.ts";
import { withLabels } from "../labels.ts";
import { framesOfFile } from "./probe.ts";
import { contextOf, type Reading } from "./reading.ts";

/** The layers of a folder, from the bottom. */
export async function framesOfLayerFolder(reading: Reading, folder: string): Promise<Clip> {
  async function stored(file: string): Promise<Stored<FramePlan>> {
    const [plan] = (await framesOfFile(reading, joinPath(folder, file), "png") as Clip).items;
    return { header: plan.header!, where: plan };
  }
  const text = manifestIn(folder), context = contextOf(reading, folder);
  if (text === undefined) throw new FileError(`${folder}: expected a folder of layers, with marey's ${MANIFEST}`);
  try {
    const { width, height, flattened, layers: entries } = parseManifest(text);
    const layers = await Array.fromAsync(entries, async (entry) => ({ ...entry, ...await stored(entry.file) }));
    const needsFlattened = context.byNumber || layers.length === 0;
    if (needsFlattened && !flattened) throw new FormatError('it names no "flattened" picture');
    const whole = needsFlattened
      ? await stored(flattened!)
      : { ...layers[0], header: { ...layers[0].header, width, height } };
    return new Clip(
      listPictures(whole, layers, context).map(({ locator: { where, placing } }) =>
        withLabels(withStep(where, placeLayer, placing), { name: folder, format: "layers", index: placing.meta.index })
      ),
    );
  } catch (error) {
    throw blame(error, joinPath(folder, MANIFEST));
  }
}
