import type { Frames } from "../../../engine/frames.ts";
import { untilReaderLeaves } from "../../../host/closed_pipe.ts";
import { statIfThere } from "../../../host/files.ts";
import type { Command } from "../options/option.ts";
import { isSpecial } from "./destinations.ts";
import { writeFiles } from "./writing.ts";

/** Writes images by the rules for the names of outputs. */
export async function writeImages(command: Command, frames: Frames, name: string): Promise<void> {
  await untilReaderLeaves(name, async () => {
    if (isSpecial(name) && /^histogram:/i.test(name)) {
      const charts = (await import("./histogram.ts")).histogramsOf(command, frames);
      await writeImages(command, charts, name.slice("histogram:".length) || "-");
    } else if (isSpecial(name)) await (await import("./special_outputs.ts")).writeSpecial(command, frames, name);
    else if (name.includes("%[") && !statIfThere(name)) {
      await (await import("./property_names.ts")).writeByProperties(command, frames, name);
    } else await writeFiles(command, frames, name);
  });
}
