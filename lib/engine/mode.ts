import { API_VERSION, type Definition, type Spec } from "../core/definition.ts";
import type { Frame, PixelFormat, Samples, Shape } from "../core/frame.ts";
import type { PixelPoint, Size } from "../core/geometry.ts";
import type { Layer } from "../core/layer.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { Parameters, Values } from "../core/parameters.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import type { Clip } from "./frames.ts";
import type { Run } from "./run.ts";

/** The mask of one frame. */
export interface NumberedMask {
  /** The frame's number. */
  readonly frame: number;
  /** Draws it as a grey picture of the frame's own size. It is kept more compactly than that. */
  picture(): Frame;
}

/** What a mode makes of a sequence. */
export interface ModeResult {
  /** The picture. */
  readonly picture: Frame;
  /** The side pictures that were wanted, such as `blend`. */
  readonly pictures?: Readonly<Record<string, Frame>>;
  /** The picture's layers from the bottom, if `layers` was wanted. */
  readonly layers?: readonly Layer[];
  /** The subject in each frame, if `masks` was wanted. */
  readonly masks?: readonly NumberedMask[];
  /** Entries for the report. */
  readonly report?: Readonly<Record<string, unknown>>;
  /** Reasons to doubt the picture, which the user is told. */
  readonly warnings?: readonly string[];
}

/** What a mode is asked to do. It is plain data. */
export interface ModeJob<Options> {
  /** The values of the mode's parameters. */
  readonly options: Options;
  /** The shape of every frame. */
  readonly shape: Shape;
  /** How many frames there are. A fold over a stream is told 0, unless its `needsCount` says otherwise. */
  readonly count: number;
  /**
   * The position of the first frame in the whole clip: the window's first frame for video, the start of the action for
   * a mode with `seeksAction`, else 0. Frame numbers that users give and get are positions plus this.
   */
  readonly offset: number;
  /** Where black bars were cut off: the place of what is left in the whole upright frame, in which users give places. */
  readonly origin?: PixelPoint;
  /** The size of that whole frame. */
  readonly wholeSize?: Size;
  /** Whether the frames are one window of a video, not all that a still is made of. */
  readonly windowed?: boolean;
  /** How many frames of the whole clip it is from one of these to the next. It is 1 unless a window has a step. */
  readonly step?: number;
  /** The seed for `randomAt`. */
  readonly seed: number;
  /** The side pictures to make, and `layers` if those are wanted. */
  readonly wanted: readonly string[];
}

/** Where some frames lie in the clip that the user knows: from which frame on, and where within each. */
export type Excerpt = Pick<ModeJob<unknown>, "offset" | "origin" | "wholeSize">;

/** What a mode is given on each thread that works on its slices. */
export interface SliceJob<Options, Prepared = unknown> extends ModeJob<Options> {
  /** What the mode's `prepare` returned. */
  readonly prepared: Prepared;
  /** The most pixels that a slice will have. */
  readonly maxPixels: number;
  /** Scratch memory for this thread, freed when the work ends. */
  readonly arena: Arena;
  /** Counts a pixel towards a warning, which is given once, with the count. */
  warnAboutPixel(message: string): void;
}

/** The pictures that a mode fills, by name, each cut to the pixels of the current slice. They start as zeros. */
export type Planes = Readonly<Record<string, Samples>>;

/** Works on one slice, and writes into the planes. */
export type SliceWork = (slice: Slice, planes: Planes) => void;

/** What a user has said of where the action is. */
export interface ActionHints {
  /** Frames that must be among those that the mode is given, by the parameter that names them. */
  readonly namedFrames?: Readonly<Record<string, readonly number[] | undefined>>;
  /** The part of the frame in which motion counts. */
  readonly region?: Rectangle;
}

/** What all modes declare. */
export interface ModeBase<Declared extends Parameters> extends Definition {
  /** Which definition this is. */
  readonly kind: "mode";
  /** What a user can set. */
  readonly parameters?: Declared;
  /** The side pictures that it can make, and `layers` if it can make those. */
  readonly offers?: readonly string[];
  /** Its own defaults for the options that prepare the frames, such as `{ align: "auto" }`. */
  readonly defaults?: Readonly<Record<string, unknown>>;
  /** Whether it makes no difference which way is up. Turning the result then does for turning every frame. */
  readonly ignoresOrientation?: boolean;
  /** Whether it crops its result itself. With the canvas `common` it is then given the whole panorama. */
  readonly widensCanvas?: boolean;
  /**
   * Whether it places the frames of a camera that travels by itself. `--align auto` then stops at the frame that shows
   * under 60% of the first, and leaves the rest where that one lies.
   */
  stitches?(options: Values<Declared>, clip: Clip): boolean;
  /** Whether black bars are cut off its frames. By default they are if the frames are aligned. */
  readonly dropsBars?: boolean;
  /** With this, a still is given only the shot and the seconds of a video that hold the action. */
  seeksAction?(options: Values<Declared>): ActionHints;
  /** What alignment follows where the stars move against the ground. By default that is the ground, if any is seen. */
  readonly follows?: "stars" | "ground";
  /** Whether it declares `dark` and subtracts those frames itself. It is then given the frames with their glow. */
  readonly subtractsDark?: boolean;
  /** Whether its picture's `meta.taken` stands. Otherwise the picture gets the time of the first frame. */
  readonly datesPicture?: boolean;
}

/** What the modes that work on slices declare. */
export interface PlaneMode<Declared extends Parameters, Prepared> extends ModeBase<Declared> {
  /** Looks at the clip first, on the calling thread. The result is plain data. */
  prepare?(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared>;
  /** Planes besides `picture`, which has the frames' format unless it is named here too. */
  planes?(job: ModeJob<Values<Declared>>): Readonly<Record<string, PixelFormat>>;
  /** Makes the result from the whole planes. By default it is `picture` and the wanted ones. */
  assemble?(planes: Readonly<Record<string, Frame>>, job: ModeJob<Values<Declared>>): ModeResult | Promise<ModeResult>;
}

/** A mode that sees every frame's value of a pixel at once. */
export interface SliceMode<Declared extends Parameters = Parameters, Prepared = unknown>
  extends PlaneMode<Declared, Prepared> {
  /** How it works. */
  readonly works: "slices";
  /** Called once on each thread; the function that it returns is called for each slice. */
  start(job: SliceJob<Values<Declared>, Prepared>): SliceWork;
}

/** A mode that takes the frames in order, a few at a time, and keeps its state in planes. It needs no spool. */
export interface FoldMode<Declared extends Parameters = Parameters, Prepared = unknown>
  extends PlaneMode<Declared, Prepared> {
  /** How it works. */
  readonly works: "fold";
  /** Whether these options need the number of frames beforehand. */
  needsCount?(options: Values<Declared>): boolean;
  /**
   * Called once on each thread. `add` takes the next frames. `finish` turns the state into the result without
   * harming the state; its slice has no frames, and `first` is how many were added.
   */
  start(job: SliceJob<Values<Declared>, Prepared>): { add: SliceWork; finish?: SliceWork };
}

/** One stretch of a trail video. A long clip has several, which overlap by the trail's length. */
export interface TrailRequest {
  /** The stretch's frames as they are shown: not aligned, and with any black bars. */
  readonly frames: Clip;
  /** For how many frames a moment stays in sight. It may be `Infinity`. */
  readonly length: number;
  /** The position from which on the frames are shown. Earlier ones belong to the stretch before. */
  readonly start: number;
  /** The `poses` of that stretch, as far as they lie before `start`. */
  readonly earlier: readonly number[];
  /** How many frames the whole video has. */
  readonly total: number;
  /** Whether only the trail is wanted, on transparent frames. */
  readonly alone: boolean;
}

/** What a mode makes of such a stretch. */
export interface Trail {
  /** A picture for each of its frames. */
  readonly frames: Clip;
  /** The numbers of the frames that stay in sight. */
  readonly poses: readonly number[];
}

/** A mode that is given the whole clip, on the calling thread, and hands work to the others through the run. */
export interface ClipMode<Declared extends Parameters = Parameters> extends ModeBase<Declared> {
  /** How it works. */
  readonly works: "clip";
  /** Makes the picture. */
  run(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Promise<ModeResult>;
  /** Paints `--trail` into the frames, unless nothing moves in them. Without this, `run` is given a window. */
  trail?(clip: Clip, job: ModeJob<Values<Declared>>, run: Run, request: TrailRequest): Promise<Trail | undefined>;
}

/** A way to turn a sequence into one picture. */
export type Mode<Declared extends Parameters = Parameters> =
  | SliceMode<Declared>
  | FoldMode<Declared>
  | ClipMode<Declared>;

/** Defines a mode that sees every frame's value of a pixel at once. */
export function defineSliceMode<Declared extends Parameters, Prepared = undefined>(
  spec: Omit<Spec<SliceMode<Declared, Prepared>>, "works">,
): SliceMode<Declared, Prepared> {
  return { ...spec, apiVersion: API_VERSION, kind: "mode", works: "slices" };
}

/** Defines a mode that takes the frames in order. */
export function defineFoldMode<Declared extends Parameters, Prepared = undefined>(
  spec: Omit<Spec<FoldMode<Declared, Prepared>>, "works">,
): FoldMode<Declared, Prepared> {
  return { ...spec, apiVersion: API_VERSION, kind: "mode", works: "fold" };
}

/** Defines a mode that is given the whole clip. */
export function defineClipMode<Declared extends Parameters>(
  spec: Omit<Spec<ClipMode<Declared>>, "works">,
): ClipMode<Declared> {
  return { ...spec, apiVersion: API_VERSION, kind: "mode", works: "clip" };
}
