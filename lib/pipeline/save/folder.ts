// Writes a folder of layers. Only files that an earlier manifest there names are ever replaced or removed.
import type { WriteSettings } from "../../core/codec.ts";
import { blame, FileError } from "../../core/errors.ts";
import type { LayeredPicture } from "../../core/layer.ts";
import { cleanUpLater } from "../../host/cleanup.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { checkWritable, createOutput, type Output } from "../../host/output.ts";
import { joinPath, suffixOf } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { filesOf, MANIFEST, manifestIn, manifestOf, manifestText, parseManifest } from "../../layers/manifest.ts";
import { pngOf, pngOfLayer } from "../../layers/pngs.ts";
import { withMark } from "../guard/marking.ts";
import type { StagedFiles } from "./staged_files.ts";

/** The files of the layers that a folder holds already. A folder of anything else is refused. */
function earlierFiles(folder: string): string[] {
  const text = manifestIn(folder);
  if (text === undefined) {
    if (listFolder(folder).every(({ name }) => name.startsWith("."))) return [];
    throw new FileError(`${folder}: the folder holds other files; name a new or empty one for the layers`);
  }
  try {
    return [MANIFEST, ...filesOf(parseManifest(text))];
  } catch (error) {
    throw blame(error, joinPath(folder, MANIFEST));
  }
}

/** Unlike `removeQuietly`, this leaves a folder that holds anything. */
function removeIfPossible(path: string): void {
  try {
    system.removeSync(path);
  } catch { /* It is gone already, or is to stay. */ }
}

/** Makes the folder if need be. Disposing removes such a one again, unless files have been put into it. */
export function ensureFolder(folder: string): Disposable {
  if (statIfThere(folder)?.isDirectory) return { [Symbol.dispose](): void {} };
  attempt("make", folder, () => system.mkdirSync(folder));
  return cleanUpLater(() => removeIfPossible(folder));
}

function openFolder(folder: string): Disposable & { readonly earlier: readonly string[] } {
  const earlier = statIfThere(folder)?.isDirectory ? earlierFiles(folder) : [];
  return { earlier, ...ensureFolder(folder) };
}

/** Fails now if the folder could not be written later. It changes nothing. */
export function checkFolder(folder: string): void {
  using _ = openFolder(folder);
  checkWritable(joinPath(folder, MANIFEST));
}

/** Writes all files of the folder, to be put in place together. */
export async function stageFolder(
  layered: LayeredPicture,
  folder: string,
  settings: WriteSettings,
  generation: number,
): Promise<StagedFiles> {
  using guard = new DisposableStack();
  const { earlier } = guard.use(openFolder(folder)), manifest = manifestOf(layered), { picture, layers } = layered;
  const outputs = new Map<string, Output>();
  function stage(name: string, bytes: Uint8Array): void {
    const path = joinPath(folder, name);
    if (statIfThere(path) && !earlier.includes(name)) {
      throw new FileError(`${path}: it is no earlier layer; move it away`);
    }
    const output = guard.use(withMark(createOutput(path), suffixOf(name), generation));
    output.write(bytes);
    output.close();
    outputs.set(name, output);
  }
  for (const [at, layer] of layers.entries()) {
    stage(manifest.layers[at].file, await pngOfLayer(layer, picture, settings));
  }
  stage(manifest.flattened, await pngOf(picture, picture, settings));
  stage(MANIFEST, new TextEncoder().encode(manifestText(manifest)));
  const kept = guard.move();
  return {
    commit(): void {
      for (const output of outputs.values()) output.commit();
      // Where case does not count, a name that differs only in case is a file just written.
      const written = new Set(outputs.keys().map((name) => name.toLowerCase()));
      for (const name of earlier) if (!written.has(name.toLowerCase())) removeIfPossible(joinPath(folder, name));
    },
    [Symbol.dispose]: () => kept.dispose(),
  };
}
