import type { ReadSettings } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import type { JpegFrame, Scan } from "./segments.ts";

/** Where a component's coefficients lie: 64 a block, with rows of blocks padded to whole units. */
export interface BlockPlane {
  /** Blocks in a unit. */
  readonly across: number;
  readonly down: number;
  /** Pixels to a sample. */
  readonly spreadX: number;
  readonly spreadY: number;
  /** Blocks in a padded row. */
  readonly stride: number;
  /** The position of its first coefficient within a row of units. */
  readonly start: number;
}

/** How a picture divides into units (MCUs) and blocks. */
export interface Geometry {
  readonly width: number;
  readonly height: number;
  readonly unitsAcross: number;
  readonly unitsDown: number;
  /** Rows of pixels in a unit. */
  readonly unitHeight: number;
  /** Coefficients in a row of units. */
  readonly rowLength: number;
  readonly planes: readonly BlockPlane[];
}

/** Lays out a frame's blocks. */
export function geometryOf({ width, height, components }: JpegFrame): Geometry {
  const mostAcross = Math.max(...components.map((c) => c.across)),
    mostDown = Math.max(...components.map((c) => c.down));
  const unitsAcross = Math.ceil(width / (8 * mostAcross)), unitsDown = Math.ceil(height / (8 * mostDown));
  let rowLength = 0;
  const planes = components.map(({ across, down }) => {
    if (mostAcross % across || mostDown % down) throw new FormatError("the JPEG's samplings do not divide each other");
    const start = rowLength, stride = unitsAcross * across;
    rowLength += stride * down * 64;
    return { across, down, spreadX: mostAcross / across, spreadY: mostDown / down, stride, start };
  });
  return { width, height, unitsAcross, unitsDown, unitHeight: 8 * mostDown, rowLength, planes };
}

/** The order in which a scan visits blocks. A scan of one component has units of one block, and no padding. */
export interface ScanOrder {
  readonly rows: number;
  readonly units: number;
  /** For each block of a unit: the scan's part, its place in the row's first unit, and the step to the next unit. */
  readonly blocks: readonly { readonly part: number; readonly start: number; readonly step: number }[];
  /** The position of a row's coefficients in the whole picture's. */
  rowStart(row: number): number;
}

/** Works out the order of a scan. */
export function scanOrder(geometry: Geometry, parts: readonly Pick<Scan["parts"][number], "component">[]): ScanOrder {
  const { planes, rowLength } = geometry;
  if (parts.length === 1) {
    const { spreadX, spreadY, down, stride, start } = planes[parts[0].component];
    return {
      rows: Math.ceil(geometry.height / spreadY / 8),
      units: Math.ceil(geometry.width / spreadX / 8),
      blocks: [{ part: 0, start, step: 64 }],
      rowStart: (row) => Math.floor(row / down) * rowLength + row % down * stride * 64,
    };
  }
  const blocks = parts.flatMap(({ component }, part) => {
    const { across, down, stride, start } = planes[component];
    const placeOf = (i: number): number => start + (Math.floor(i / across) * stride + i % across) * 64;
    return Array.from({ length: across * down }, (_, i) => ({ part, start: placeOf(i), step: across * 64 }));
  });
  return { rows: geometry.unitsDown, units: geometry.unitsAcross, blocks, rowStart: (row) => row * rowLength };
}

/** By how much a picture may be reduced while it is decoded: 1, 2, 4 or 8. */
export function reductionFor({ width, height, components }: JpegFrame, { atLeast }: ReadSettings): number {
  if (!atLeast || components.some(({ across, down }) => across === 3 || down === 3)) return 1;
  return [8, 4, 2].find((factor) => width / factor >= atLeast.width && height / factor >= atLeast.height) ?? 1;
}
