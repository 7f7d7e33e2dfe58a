import type { Frame } from "../core/frame.ts";
import type { PixelPoint, Size } from "../core/geometry.ts";
import type { Matrix } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { ModeResult } from "../engine/mode.ts";
import type { Warp } from "../register/warp.ts";
import type { Silhouette } from "./subject/silhouette.ts";

/** The subject of one frame. Each mask has a value from 0 to 255 for each pixel of `frame`. */
export interface Cutout {
  /** The position of its frame in the clip. */
  readonly position: number;
  /** The column of its left edge on the canvas. */
  readonly x: number;
  /** The row of its top edge on the canvas. */
  readonly y: number;
  /** The frame's untouched pixels, with a wide margin around the subject. */
  readonly frame: Frame;
  /** The bounds of the subject itself on the canvas. */
  readonly box: Rectangle;
  /** The subject itself, with soft edges. */
  readonly body: Uint8Array;
  /** How strongly each pixel suggests a shadow or a faint part of it. Among poses, the strongest claim shows. */
  readonly surround: Uint8Array;
  /**
   * From the canvas to its frame, if it was bent to meet the plate.
   * @internal
   */
  readonly warp?: Warp;
}

/** Where a frame lies on the canvas. */
export interface FramePlace {
  /** From the canvas's pixels to the frame's. */
  readonly warp: Warp;
  readonly box: Rectangle;
}

/** The subject's shapes, as the detector found them. */
export interface Outlines {
  /** In time order. Of a long clip, only some frames have one. */
  readonly silhouettes: readonly Silhouette[];
  /** The small canvas that they lie on, and the way to its pixels from the full one's. */
  readonly grid: Size;
  readonly fromCanvas: Matrix;
}

/** A cut-out, and how it is to be shown. */
export interface PosedCutout extends Cutout {
  /** The name of its layer. */
  readonly name: string;
  /** From 0 to 1. */
  readonly opacity: number;
}

/** Where to look for the subject. Frames are given by their positions in the clip. */
export interface SubjectSearch {
  /** The part of the first frame to look in; everywhere by default. */
  readonly region?: Rectangle;
  /** Frames to search even if they are badly aligned or lit. */
  readonly include?: readonly number[];
  /** Places that are on the subject. If there are any, nothing else is followed. */
  readonly subject?: readonly Pointer[];
  /** Places on things that are not to be followed. */
  readonly notSubject?: readonly Pointer[];
}

/** What moves through a scene. Frames are given by their positions in the clip. */
export interface MovingSubject {
  /** The frames that show it, rising. There are none if nothing moves. */
  readonly positions: readonly number[];
  /** Frames that are evenly spread along its path: `count` of them, or as many as barely overlap. */
  choosePoses(wishes?: { readonly count?: number; readonly focus?: number }): number[];
  /** About where it is on the canvas, in each of those frames. */
  readonly boxes: readonly Rectangle[];
  /**
   * Its rough shapes, which cost nothing more.
   * @internal
   */
  readonly outlines: Outlines;
  /** How far it goes, in its own lengths or heights. */
  readonly travel: number;
  /** The largest share of one of these poses that another one covers. */
  overlapOf(positions: readonly number[]): number;
  /** Cuts it out of some of the frames that show it. */
  cutOut(positions: readonly number[], options?: { readonly shadows?: boolean }): Promise<Cutout[]>;
}

/** A clip whose background is known. */
export interface StudiedScene {
  /** The scene with nobody in it, as large as the frames, in memory that all threads share. */
  plate(): Promise<Frame>;
  /** The side picture `source` for the plate: the frame that each pixel mainly shows. */
  plateSource(): Frame;
  /** Tells the subject from the background and from whatever else stirs. */
  findSubject(search?: SubjectSearch): Promise<MovingSubject>;
  /** The part of the plate to show: the canvas that was asked for, which if it is `common` is widened to hold the boxes. */
  canvasFor(boxes: readonly Rectangle[]): Promise<Rectangle>;
  /**
   * Lays poses over the plate from the bottom up, with what the job wants, and with `poseBoxes` for the report.
   * The canvas is one that holds them all, unless it is given.
   */
  compose(poses: readonly PosedCutout[], canvas?: Rectangle): Promise<ModeResult>;
  /** What to call a frame: its layer's name, or else its file's, with its number if the file holds several. */
  nameOf(position: number): string;
  /**
   * Where a frame lies, by the camera's motion alone.
   * @internal
   */
  placeOf(position: number): FramePlace;
}

/** Small copies of a clip's frames, as the camera took them. */
export interface Footage {
  /** The size of the copies: about 100,000 pixels, whatever the size of the frames. */
  readonly size: Size;
  /** The size of the frames. */
  readonly fullSize: Size;
  /** The position in the clip of each copy, rising. Of a long clip, only some frames are copied. */
  readonly positions: readonly number[];
  /** The copies, as 8-bit RGBA in memory that all threads share. */
  readonly frames: readonly Frame[];
}

/** A place in a frame that the user has pointed at. */
export interface Pointer {
  /** The position of the frame in the clip. */
  readonly position: number;
  /** The column, in the frame's own pixels at full size. */
  readonly x: number;
  /** The row. */
  readonly y: number;
}

/** A line that the user has painted on a frame, to mend its mask. */
export interface BrushStroke {
  /** The position of the frame in the clip. */
  readonly position: number;
  /** Whether it adds to the subject, or takes away. */
  readonly paints: "in" | "out";
  /** How far from the line it reaches at most, in pixels. */
  readonly radius: number;
  /** The corners of the line, in the frame's own pixels at full size. */
  readonly points: readonly PixelPoint[];
}

/** The subject in each frame of some footage. */
export interface SubjectMasks {
  /** For each of its frames, a byte a pixel: how sure it is that the subject is there. From 128 on, it counts. */
  readonly masks: readonly Uint8Array[];
  /** Whether the detector doubts that this is the subject. The user is then told how to point at it. */
  readonly doubtful?: boolean;
  /** Points that `findMovingSubject` has followed from each frame to the next. Without them, that is done later. */
  readonly matches?: readonly Float32Array[];
}
