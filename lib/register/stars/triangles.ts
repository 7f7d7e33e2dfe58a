// Recognises a pattern of stars at any rotation, by the triangles that bright stars form with their neighbours.
import type { Star } from "./detect.ts";

/** Three stars, from the one that faces the longest side to the one that faces the shortest. */
export type Triangle = readonly [Star, Star, Star];

interface Shaped {
  readonly corners: Triangle;
  readonly sides: readonly number[];
  readonly clockwise: boolean;
}

const BRIGHTEST = 50, NEIGHBOURS = 5;
/** A wide lens changes a triangle's proportions by up to the first share, and its size by up to the second factor. */
const SHAPE_TOLERANCE = 0.04, MOST_ZOOM = 1.35;

function distance(a: Star, b: Star): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

function shapeOf(stars: Triangle): Shaped {
  const faced = stars.map((star, i) => ({ star, side: distance(stars[(i + 1) % 3], stars[(i + 2) % 3]) }))
    .sort((a, b) => b.side - a.side);
  const [a, b, c] = faced.map(({ star }) => star);
  const clockwise = (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  return { corners: [a, b, c], sides: faced.map(({ side }) => side), clockwise };
}

function trianglesOf(all: readonly Star[]): Shaped[] {
  const stars = all.slice(0, BRIGHTEST), shapes = new Map<number, Shaped>();
  stars.forEach((star, own) => {
    const near = [...stars.keys()].sort((a, b) => distance(star, stars[a]) - distance(star, stars[b]))
      .slice(1, NEIGHBOURS + 1);
    for (const second of near) {
      for (const third of near.filter((other) => other > second)) {
        const key = [own, second, third].sort((a, b) => a - b).reduce((sum, i) => sum * BRIGHTEST + i);
        if (!shapes.has(key)) shapes.set(key, shapeOf([star, stars[second], stars[third]]));
      }
    }
  });
  return [...shapes.values()];
}

/** The triangles of two frames that have one shape, the most alike first. */
export function similarTriangles(from: readonly Star[], to: readonly Star[]): [Triangle, Triangle][] {
  const others = trianglesOf(to), found: { pair: [Triangle, Triangle]; misfit: number }[] = [];
  for (const { corners, sides, clockwise } of trianglesOf(from)) {
    for (const other of others) {
      const zoom = other.sides[0] / sides[0];
      if (other.clockwise !== clockwise || !(zoom < MOST_ZOOM && zoom > 1 / MOST_ZOOM)) continue;
      const off = Math.abs(other.sides[1] - sides[1] * zoom) + Math.abs(other.sides[2] - sides[2] * zoom);
      const misfit = off / other.sides[0];
      // Of two equally good shapes, the one of the same size is far more often the true one.
      if (misfit < SHAPE_TOLERANCE) {
        found.push({ pair: [corners, other.corners], misfit: misfit + Math.abs(zoom - 1) / 8 });
      }
    }
  }
  return found.sort((a, b) => a.misfit - b.misfit).map(({ pair }) => pair);
}
