// What a drawing comes to: plain data in pixels, which any thread can put onto any frame.
import type { Frame } from "../../core/frame.ts";
import type { Matrix } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Colour } from "../colour/parse.ts";
import type { Gravity } from "../composing/gravity.ts";
import type { ComposeMethod } from "../composing/methods.ts";
import type { Contour } from "./figures/curves.ts";
import type { Pen } from "./figures/stroke.ts";
import type { Stop } from "./ramp.ts";
import type { Figure } from "./raster/shapes.ts";

/** Where colours come from. */
export type Source =
  | { readonly kind: "colour"; readonly colour: Colour }
  | { readonly kind: "tile"; readonly tile: Frame }
  | { readonly kind: "pattern"; readonly width: number; readonly height: number; readonly marks: readonly Mark[] }
  | { readonly kind: "linear" | "radial"; readonly course: readonly number[]; readonly stops: readonly Stop[] };

export interface Paint {
  readonly source: Source;
  readonly opacity: number;
}

/** A figure in one paint. */
export interface FigureMark extends Figure {
  readonly kind: "figure";
  readonly paint: Paint;
  readonly antialias: boolean;
}

/** Letters in their true shape. Each has its outline around its own origin, so that all of one kind share it. */
export interface LettersMark {
  readonly kind: "letters";
  readonly letters: readonly { readonly outline: readonly Contour[]; readonly x: number; readonly y: number }[];
  readonly paint: Paint;
  readonly antialias: boolean;
}

/** Marks whose origin is a corner, an edge's middle or the centre: of a box, or else of the frame. */
export interface AnchoredMark {
  readonly kind: "anchored";
  readonly gravity?: Gravity;
  readonly box?: Rectangle;
  /** From there. */
  readonly x: number;
  readonly y: number;
  readonly marks: readonly (FigureMark | LettersMark)[];
}

export const RECOLOUR_METHODS = ["point", "replace", "floodfill", "filltoborder", "reset"] as const;

/** Pixels that are overwritten, not painted over. */
export interface RecolourMark {
  readonly kind: "recolour";
  readonly method: typeof RECOLOUR_METHODS[number];
  readonly x: number;
  readonly y: number;
  readonly alphaOnly: boolean;
  readonly paint: Paint;
  /** The colour that a flood spreads over, if not its first pixel's; for `filltoborder`, the one that stops it. */
  readonly match?: Colour;
  readonly fuzz: number;
}

export interface ImageMark {
  readonly kind: "image";
  readonly image: Frame;
  readonly compose: ComposeMethod;
  readonly gravity?: Gravity;
  /** It takes the image's corner to its offset from the gravity's edges. */
  readonly affine: Matrix;
  readonly opacity: number;
}

/** Marks that show only where others would cover the frame. */
export interface ClippedMark {
  readonly kind: "clipped";
  readonly clip: readonly Mark[];
  readonly marks: Mark[];
}

export type Mark = FigureMark | LettersMark | AnchoredMark | RecolourMark | ImageMark | ClippedMark;

/** How shapes are filled and outlined. A paint that would not show is absent. */
export interface Brush {
  readonly fill?: Paint;
  readonly stroke?: Paint;
  readonly rule: Figure["rule"];
  readonly pen: Pen;
  readonly antialias: boolean;
}
