/** The map `x' = sx·x + ry·y + tx`, `y' = rx·x + sy·y + ty`, in the order of SVG's `matrix()`. */
export type Affine = readonly [sx: number, rx: number, ry: number, sy: number, tx: number, ty: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export function radians(degrees: number): number {
  return degrees * Math.PI / 180;
}

/** Turns the x axis and the y axis clockwise, each by its own degrees. */
export function turning(xDegrees: number, yDegrees: number = xDegrees): Affine {
  // Quarter turns must be exact, or edges that should lie on pixels would miss them.
  const [cosX, sinX, sinY, cosY] = [90 - xDegrees, xDegrees, yDegrees, 90 - yDegrees]
    .map((degrees) => degrees % 180 === 0 ? 0 : Math.sin(radians(degrees % 360)));
  return [cosX, sinX, -sinY, cosY, 0, 0];
}

export function mapPoint([sx, rx, ry, sy, tx, ty]: Affine, x: number, y: number): [x: number, y: number] {
  return [sx * x + ry * y + tx, rx * x + sy * y + ty];
}

/** The same for x and y in turn. */
export function mapPoints([sx, rx, ry, sy, tx, ty]: Affine, points: readonly number[]): number[] {
  return points.map((value, i) => i % 2 ? rx * points[i - 1] + sy * value + ty : sx * value + ry * points[i + 1] + tx);
}

/** The same map, with the origin going to another place. */
export function movedTo([sx, rx, ry, sy]: Affine, x: number, y: number): Affine {
  return [sx, rx, ry, sy, x, y];
}

/** First `inner`, then `outer`. */
export function chain(outer: Affine, inner: Affine): Affine {
  const linear = movedTo(outer, 0, 0), [sx, rx, ry, sy, tx, ty] = inner;
  return [...mapPoint(linear, sx, rx), ...mapPoint(linear, ry, sy), ...mapPoint(outer, tx, ty)];
}

/** The way back, if the map does not flatten the plane. */
export function inverse([sx, rx, ry, sy, tx, ty]: Affine): Affine | undefined {
  const area = sx * sy - rx * ry, linear: Affine = [sy / area, -rx / area, -ry / area, sx / area, 0, 0];
  return Math.abs(area) < 1e-12 ? undefined : movedTo(linear, ...mapPoint(linear, -tx, -ty));
}

/** How much longer lengths become, on average. */
export function scaleOf([sx, rx, ry, sy]: Affine): number {
  return Math.sqrt(Math.abs(sx * sy - rx * ry));
}
