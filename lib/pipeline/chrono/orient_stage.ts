import type { Frame } from "../../core/frame.ts";
import type { Orientation } from "../../core/metadata.ts";
import { Clip } from "../../engine/frames.ts";
import type { Layer } from "../../core/layer.ts";
import type { Mode, ModeResult } from "../../engine/mode.ts";
import { asStored, chooseTurn, ORIENT_PARAMETER, turnedClip, upright } from "../open/upright.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Options that name places or bring pictures of their own, both of which are meant upright. */
const SPATIAL = /^(shake|align|crop|aircraft)|(anchors|region|mask|roi|flat|bias|plate)$/i;

function bringsPlaces([name, value]: [string, unknown]): boolean {
  const off = value === undefined || value === false || value === "none" || value === "off" || value === "keep";
  return !off &&
    (SPATIAL.test(name) || value instanceof Clip || (typeof value === "object" && "data" in Object(value)));
}

/**
 * Turning the one result is cheaper than turning every frame, and lets the frames be read in rows. Dark frames do not
 * stand in the way, since they are laid as the frames lie.
 */
function canTurnResult(mode: Mode, options: object): boolean {
  return mode.ignoresOrientation === true && !Object.entries({ ...options, dark: undefined }).some(bringsPlaces);
}

async function turnResult(result: ModeResult, orientation: Orientation): Promise<ModeResult> {
  const { orient, orientedHeader } = await import("../../operators/geometry/orient.ts");
  const { picture, pictures, layers } = result, turn = (frame: Frame): Frame => orient(frame, { orientation });
  const turnLayer = ({ x, y, frame, mask, ...rest }: Layer): Layer => {
    const page = { x, y, width: picture.width, height: picture.height };
    const turned = orientedHeader({ ...frame, meta: { page } }, orientation).meta.page;
    return { ...rest, x: turned?.x ?? 0, y: turned?.y ?? 0, frame: turn(frame), mask: mask && turn(mask) };
  };
  return {
    ...result,
    picture: turn(picture),
    pictures: pictures && Object.fromEntries(Object.entries(pictures).map(([name, side]) => [name, turn(side)])),
    layers: layers?.map(turnLayer),
  };
}

/** Applies EXIF orientation, to the frames or to the result. */
export const orientStage: Stage = defineStage({
  name: "orient",
  parameters: { orient: ORIENT_PARAMETER },
  async apply(run, frames, { orient }, mode, all) {
    if (!(frames instanceof Clip)) return { frames: await upright(run, frames, orient) };
    const { clip, how } = asStored(frames);
    // `open` has already warned of what it found.
    const turn = chooseTurn(clip.items, orient ?? how ?? "auto", how === "auto" ? () => {} : run.warn);
    if (turn === "each" || turn === 1 || !canTurnResult(mode, all)) return { frames: await turnedClip(clip, turn) };
    return { frames: await turnedClip(clip, 1), finish: (result) => turnResult(result, turn) };
  },
});
