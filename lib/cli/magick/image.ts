import type { Frame } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { makeFrame } from "../../engine/map.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Command, Image } from "./options/option.ts";
import type { Settings } from "./settings.ts";

/** A plan with a header, as an action sees it. `list` is the sequence that it is part of. */
export function imageOf(command: Command, plan: FramePlan, index: number, list: Frames, settings: Settings): Image {
  let pixels: Promise<Frame> | undefined;
  const image: Image = {
    clip: new Clip([plan]),
    header: plan.header!,
    index,
    pixels: () => pixels ??= command.run.callHere(makeFrame, plan),
    async expand(text): Promise<string> {
      if (!/[%\\&]/.test(text)) return text;
      return await (await import("./describe/escapes.ts")).expandEscapes(text, {
        image,
        list,
        settings,
        run: command.run,
      });
    },
  };
  return image;
}
