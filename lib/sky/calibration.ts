// Takes the camera's own glow and the lens's shading out of frames.
import { InputError } from "../core/errors.ts";
import { colourChannels, createFrame, type Frame, shareFrame } from "../core/frame.ts";
import type { BayerPattern, Orientation } from "../core/metadata.ts";
import type { Frames } from "../engine/frames.ts";
import { type FramePlan, withStep } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { calibrate, type CalibrationFrames } from "../operators/calibration/calibrate.ts";
import { masterOf } from "../operators/calibration/master.ts";
import { orient } from "../operators/geometry/orient.ts";
import { coverPixels, findHotSpots, pixelsOfSpots } from "./hot_pixels.ts";

/** Captures of the camera's faults, which must lie as the sensor stored them. */
export interface Captures {
  readonly dark?: Frames;
  readonly flat?: Frames;
  /** Darks as short as the flats. They stand in for the darks too, if there are none. */
  readonly bias?: Frames;
}

/** The turn that has been planned for a frame since it left the sensor. */
function turnOf({ steps }: FramePlan): Orientation {
  const turn = steps.findLast(({ operator }) => operator.name === orient.definition.name);
  return (turn?.options as { orientation?: Orientation } | undefined)?.orientation ?? 1;
}

/** A master as a mosaic. Debayering keeps each pixel's own colour, so one that was stacked in colour loses nothing. */
function asMosaic(master: Frame, bayer: BayerPattern): Frame {
  const { width, height, channels, data } = master, meta = { ...master.meta, bayer };
  if (colourChannels(master) === 1) return { ...master, meta };
  const mosaic = createFrame({ ...master, channels: 1 }, meta), sites = [...bayer].map((name) => "RGB".indexOf(name));
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) mosaic.data[p] = data[p * channels + sites[2 * (y & 1) + (x & 1)]];
  }
  return shareFrame(mosaic);
}

/** The masters as they fit one kind of frame, and the hot pixels of the dark. */
function fitted(
  masters: CalibrationFrames & { bias?: Frame },
  orientation: Orientation,
  bayer?: BayerPattern,
): { options: CalibrationFrames; pixels?: Int32Array } {
  const [dark, flat, bias] = [masters.dark, masters.flat, masters.bias].map((master) => {
    const turned = master && orientation !== 1 ? shareFrame(orient(master, { orientation })) : master;
    return turned && bayer ? asMosaic(turned, bayer) : turned;
  });
  if (flat && bias && (flat.width !== bias.width || flat.height !== bias.height)) {
    throw new InputError(
      `expected a bias of ${flat.width}x${flat.height} like the flat, got ${bias.width}x${bias.height}`,
    );
  }
  const options = { dark: dark ?? bias, flat: flat && bias ? shareFrame(calibrate(flat, { dark: bias })) : flat };
  return { options, ...dark && pixelsOfSpots(findHotSpots(dark)) };
}

/**
 * Subtracts the mean of the darks and divides by that of the flats. The darks' hot pixels are covered too: subtracting
 * from a clipped or gamma-encoded value would leave a black dot.
 */
export async function calibrateFrames(run: Run, frames: Frames, captures: Captures): Promise<Frames> {
  const master = async (capture?: Frames): Promise<Frame | undefined> => capture && await masterOf(run, capture);
  const masters = {
    dark: await master(captures.dark),
    flat: await master(captures.flat),
    bias: await master(captures.bias),
  };
  const known = new Map<string, ReturnType<typeof fitted>>();
  return frames.mapPlans((plan) => {
    const orientation = turnOf(plan), bayer = plan.header?.meta.bayer, kind = `${orientation} ${bayer}`;
    if (!known.has(kind)) known.set(kind, fitted(masters, orientation, bayer));
    const { options, pixels } = known.get(kind)!, calibrated = withStep(plan, calibrate.definition, options);
    return pixels?.length ? withStep(calibrated, coverPixels.definition, { pixels }) : calibrated;
  });
}
