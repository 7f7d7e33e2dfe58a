// The real clips that picture quality is measured on: a folder for each, with `clip.mp4` and its true masks in `masks/`.
import { SHARED } from "../harness.ts";

/** A clip with true masks. */
export interface ActionCase {
  readonly name: string;
  readonly folder: string;
  readonly clip: string;
  readonly masks: string;
}

/** The clips with these names, or all. */
export function actionCases(names: readonly string[] = []): ActionCase[] {
  const root = `${SHARED}/cases/action`, all = [...Deno.readDirSync(root)].map(({ name }) => name).sort();
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) throw new Error(`there is no clip ${unknown} in ${root}`);
  return (names.length > 0 ? names : all).map((name) => {
    const folder = `${root}/${name}`;
    return { name, folder, clip: `${folder}/clip.mp4`, masks: `${folder}/masks` };
  });
}
