import { removeQuietly } from "../../host/cleanup.ts";
import { statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { unfinishedPrefix } from "../../host/output.ts";
import { splitPath } from "../../host/paths.ts";
import { type Destination, pathOfFrame } from "../save/destination.ts";

/**
 * Tells whether an earlier run has written all files of a number, and removes what a killed one left of them.
 * The unfinished files of other numbers stay, since another shard may be writing them.
 */
export function resumeFrom(destinations: readonly Destination[]): (number: number) => boolean {
  const unfinished = new Map<string, string[]>();

  function sweep(path: string): void {
    const { folder } = splitPath(path), prefix = unfinishedPrefix(path);
    if (!unfinished.has(folder)) {
      unfinished.set(folder, listFolder(folder).map(({ name }) => name).filter((name) => name.endsWith(".part")));
    }
    for (const name of unfinished.get(folder)!) if (name.startsWith(prefix)) removeQuietly(folder + name);
  }

  return (number) => {
    const paths = destinations.map((destination) => pathOfFrame(destination, number));
    paths.forEach(sweep);
    // A power cut can leave a renamed file empty.
    return paths.every((path) => statIfThere(path)?.size);
  };
}
