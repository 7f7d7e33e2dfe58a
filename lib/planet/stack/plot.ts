// The chart of a capture's quality.
import type { Frame } from "../../core/frame.ts";
import { draw } from "../../operators/drawing/draw.ts";
import { solidFrame } from "../../operators/drawing/made/blank.ts";
import type { PlanetStack } from "./types.ts";

const SIZE = { width: 960, height: 480 };
const AREA = { left: 64, top: 56, right: 932, bottom: 424 };
const COLOURS = { text: "#222", grid: "#ddd", time: "#8fb0d0", rank: "#14406e", kept: "#dcefd8", fault: "#c8321e" };

/** A step of 1, 2 or 5 times a power of ten that parts a count into about eight. */
function tickStep(count: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, count / 8)));
  return power * ([1, 2, 5].find((step) => count / (step * power) <= 10) ?? 10);
}

function label(x: number, y: number, anchor: string, text: string | number, colour = COLOURS.text): string {
  return `stroke none fill ${colour} text-anchor ${anchor} text ${x},${y} '${text}'`;
}

function line(colour: string, width: number, points: readonly (readonly [x: number, y: number])[]): string {
  const path = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`);
  return `fill none stroke ${colour} stroke-width ${width} polyline ${path[0]} ${path.join(" ")}`;
}

function axes(count: number, xOf: (position: number) => number, yOf: (share: number) => number): string[] {
  const { left, top, right, bottom } = AREA, step = tickStep(count);
  const levels = [0, 25, 50, 75, 100].flatMap((percent) => {
    const y = yOf(percent / 100);
    return [line(COLOURS.grid, 1, [[left, y], [right, y]]), label(left - 8, y + 5, "end", `${percent}%`)];
  });
  const ticks = Array.from({ length: Math.ceil(count / step) }, (_, i) => i * step).flatMap((position) => {
    const x = Math.round(xOf(position));
    return [line(COLOURS.grid, 1, [[x, top], [x, bottom]]), label(x, bottom + 20, "middle", position)];
  });
  return [...levels, ...ticks, label((left + right) / 2, bottom + 44, "middle", "Frame, or rank")];
}

function legend(kept: number, faulty: number): string[] {
  const entries = [
    [COLOURS.time, "In order of time"],
    [COLOURS.rank, "In order of rank"],
    [COLOURS.kept, `Kept in each region: ${kept}`],
    [COLOURS.fault, `Left out: ${faulty}`],
  ];
  return entries.flatMap(([colour, text], at) => {
    const x = AREA.left + 220 * at;
    return [`stroke none fill ${colour} rectangle ${x},36 ${x + 20},44`, label(x + 28, 45, "start", text)];
  });
}

/** Draws the quality of a stack's frames, from the worst (0%) to the best, in order of time and of rank. */
export function plotQuality({ frames, kept }: Pick<PlanetStack, "frames" | "kept">): Frame {
  const { left, top, right, bottom } = AREA, usable = frames.filter(({ fault }) => !fault);
  const ranked = usable.map(({ quality }) => quality).sort((a, b) => b - a);
  const worst = ranked.at(-1)!, range = ranked[0] - worst;
  const xOf = (position: number): number => left + (right - left) * position / Math.max(1, frames.length - 1);
  const yOf = (share: number): number => bottom - (bottom - top) * share;
  const pointOf = (quality: number, position: number): [number, number] => [
    xOf(position),
    yOf(range > 0 ? (quality - worst) / range : 1),
  ];
  const faults = frames.filter(({ fault }) => fault).map(({ index }) => Math.round(xOf(index)));
  const drawing = [
    `stroke-linejoin round stroke none fill ${COLOURS.kept} rectangle ${left},${top} ${xOf(kept - 1)},${bottom}`,
    ...axes(frames.length, xOf, yOf),
    line(COLOURS.time, 1, usable.map(({ quality, index }) => pointOf(quality, index))),
    line(COLOURS.rank, 2.5, ranked.map(pointOf)),
    ...[...new Set(faults)].map((x) => line(COLOURS.fault, 2, [[x, bottom - 10], [x, bottom + 3]])),
    label(left, 22, "start", "Quality, from the worst frame to the best"),
    ...legend(kept, frames.length - usable.length),
  ];
  return draw(solidFrame(SIZE), { drawing: drawing.join("\n"), pointSize: 14 });
}
