import type { Size } from "../../core/geometry.ts";

/** The nine places, row by row. */
export const GRAVITIES = [
  "northwest",
  "north",
  "northeast",
  "west",
  "center",
  "east",
  "southwest",
  "south",
  "southeast",
] as const;

/** The corner, edge or centre from which an offset is measured. */
export type Gravity =
  | "northwest"
  | "north"
  | "northeast"
  | "west"
  | "center"
  | "east"
  | "southwest"
  | "south"
  | "southeast";

function along(side: number, outer: number, inner: number, offset: number): number {
  if (side === 0) return offset;
  return side === 1 ? Math.floor(outer / 2) - Math.floor(inner / 2) + offset : outer - inner - offset;
}

/** Where the top left corner of `inner` lies in `outer`. Offsets point inwards from the gravity's edges. */
export function place(
  outer: Size,
  inner: Size,
  gravity: Gravity = "northwest",
  { x = 0, y = 0 }: { readonly x?: number; readonly y?: number } = {},
): { x: number; y: number } {
  const index = GRAVITIES.indexOf(gravity);
  return {
    x: along(index % 3, outer.width, inner.width, x),
    y: along(Math.floor(index / 3), outer.height, inner.height, y),
  };
}
