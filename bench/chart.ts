// Draws the results that have a target for their time, each as a share of that target.
import { escapeXml } from "../lib/host/xml.ts";
import type { Row } from "./harness.ts";

const LABELS = 370, TARGET = 250, WIDTH = 900, LINE = 22, TOP = 34;
/** Longer bars are cut off here, in targets. */
const LONGEST = 1.4;
const MET = "#2f7d6d", MISSED = "#c8502d";

function plain(markdown: string): string {
  return escapeXml(markdown.replaceAll("`", ""));
}

function bar({ name, marey, peer }: Row, line: number): string {
  const ratio = marey.seconds / peer!.timing.seconds, share = ratio / peer!.atMost!, y = TOP + line * LINE;
  const length = Math.round(Math.min(LONGEST, share) * TARGET);
  return `<text x="${LABELS - 8}" y="${y + 12}" text-anchor="end">${plain(name)}</text>` +
    `<rect x="${LABELS}" y="${y}" width="${length}" height="15" rx="2" fill="${share <= 1 ? MET : MISSED}"/>` +
    `<text x="${LABELS + Math.max(length, TARGET) + 8}" y="${y + 12}">${ratio.toFixed(2)}× ${plain(peer!.name)}</text>`;
}

/** An SVG bar chart. */
export function chartOf(rows: readonly Row[]): string {
  const timed = rows.filter(({ peer }) => peer?.atMost), height = TOP + timed.length * LINE + 10;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    `<text x="${LABELS}" y="20" font-weight="bold">Time taken; shorter is better</text>`,
    `<text x="${LABELS + TARGET}" y="20" text-anchor="middle" font-weight="bold">target</text>`,
    ...timed.map(bar),
    `<path d="M${LABELS + TARGET} ${TOP - 8}V${height - 8}" stroke="black" stroke-dasharray="3 3"/>`,
    "</svg>\n",
  ].join("\n");
}
