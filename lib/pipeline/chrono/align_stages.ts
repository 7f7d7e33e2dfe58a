import { ALIGN_PARAMETERS, type CameraState } from "../../register/options.ts";
import { guarded } from "../../core/definition.ts";
import { colourChannels, hasAlpha } from "../../core/frame.ts";
import { convertFrame, isOpaque } from "../../core/pixel_format.ts";
import type { Clip } from "../../engine/frames.ts";
import type { ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import type { measureClip } from "../../register/measure.ts";
import { defineStage, type Stage } from "./stage.ts";

function withoutIdleAlpha(result: ModeResult): ModeResult {
  const { picture } = result;
  if (!hasAlpha(picture) || !isOpaque(picture)) return result;
  return { ...result, picture: convertFrame(picture, { channels: colourChannels(picture) }) };
}

/** The subject's motion, with the exposures that the frames have as they lie. */
async function measureBySubject(run: Run, clip: Clip, _model: unknown, colours: boolean): Promise<CameraState[]> {
  const states = await (await import("../../scene/looks/hold_still.ts")).measureSubject(run, clip);
  const lit = await (await import("../../register/measure.ts")).measureClip(
    run,
    clip,
    colours ? "auto" : "none",
    colours,
  );
  return states.map((state, position) => ({ ...state, curves: lit[position].curves }));
}

const measureUntilTravel: typeof measureClip = async (run, clip, model, colours, subject) =>
  (await import("../../register/measure.ts")).measureClip(run, clip, model, colours, subject, true);

/** Undoes the camera's motion and flicker. One pass over the frames measures both. */
const alignStage: Stage = defineStage({
  name: "align",
  parameters: ALIGN_PARAMETERS,
  async apply(run, frames, options, mode, all, { excerpt }) {
    if (options.align === "none" && !options.matchExposure && !mode.widensCanvas) return { frames };
    const { arrange } = await import("../../register/arrange.ts"), source = await toClip(run, frames);
    const stitches = (values: typeof all): boolean =>
      options.align === "auto" && options.canvas !== "first" && guarded(mode, () => !!mode.stitches?.(values, source));
    const { clip, layout, addsAlpha, doubt } = await arrange(
      run,
      source,
      options,
      mode.widensCanvas,
      excerpt,
      mode.follows,
      options.align === "subject" ? measureBySubject : stitches(all) ? measureUntilTravel : undefined,
    );
    const arrangement = run.arrangement = { layout, clip, first: excerpt.offset, doubt };
    const warn = (): void => void (arrangement.doubt && run.warn(arrangement.doubt));
    // A mode that widens the canvas may place the frames anew.
    if (!mode.widensCanvas) warn();
    const finish = (result: ModeResult): ModeResult => {
      warn();
      return addsAlpha ? withoutIdleAlpha(result) : result;
    };
    return { frames: clip, finish, holdsFor: (others) => stitches(others) === stitches(all) };
  },
});

export const alignStages: readonly Stage[] = [alignStage];
