// Draws marey's time over its peer's, on a logarithmic scale, for the results that have a target.
import { clamp } from "../lib/core/numbers.ts";
import { escapeXml } from "../lib/host/xml.ts";
import type { Row } from "./harness.ts";

const LABELS = 400, EVEN = 540, FIGURES = 660, WIDTH = 1000, LINE = 22, TOP = 34;
/** A bar is this long for each doubling. */
const DOUBLING = 30;
const FASTER = "#2f7d6d", SLOWER = "#c8502d";

function plain(markdown: string): string {
  return escapeXml(markdown.replaceAll("`", ""));
}

function bar({ name, marey, peer }: Row, line: number): string {
  const ratio = marey.seconds / peer!.timing.seconds, y = TOP + line * LINE;
  const end = clamp(Math.round(EVEN + Math.log2(ratio) * DOUBLING), LABELS, FIGURES - 8);
  const [left, length, colour] = [Math.min(end, EVEN), Math.abs(end - EVEN), ratio <= 1 ? FASTER : SLOWER];
  return `<text x="${LABELS - 8}" y="${y + 12}" text-anchor="end">${plain(name)}</text>` +
    `<rect x="${left}" y="${y}" width="${length}" height="15" fill="${colour}"/>` +
    `<text x="${FIGURES}" y="${y + 12}">${ratio.toFixed(2)}× ${plain(peer!.name)}</text>`;
}

/** An SVG bar chart. */
export function chartOf(rows: readonly Row[]): string {
  const timed = rows.filter(({ peer }) => peer?.atMost), height = TOP + timed.length * LINE + 10;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    `<text x="${EVEN - 8}" y="20" text-anchor="end" font-weight="bold">less time than the peer</text>`,
    `<text x="${EVEN + 8}" y="20" font-weight="bold">more</text>`,
    ...timed.map(bar),
    `<path d="M${EVEN} ${TOP - 8}V${height - 8}" stroke="black"/>`,
    "</svg>\n",
  ].join("\n");
}
