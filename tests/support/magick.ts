// Holds a command line against ImageMagick's, with marey in this process.
import assert from "node:assert/strict";
import { interpret } from "../../lib/cli/magick/tools/dialect.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { readFrames } from "../../lib/engine/map.ts";
import { open } from "../../lib/pipeline/open/open.ts";
import { testWith } from "./needs.ts";
import { succeed } from "./programs.ts";

const disc =
  "-size 48x40 xc:none -fill #e04010c0 -draw 'circle 22,20 22,6' -fill #2060ff -draw 'rectangle 20,16 40,24'";

/** The pictures that a line can name, and how ImageMagick makes them. */
const FIXTURES = {
  "a.pam": "rose: -resize 96x64! -depth 8",
  "b.pam": "logo: -crop 300x200+260+100 +repage -resize 96x64! -depth 8",
  "grey.pam": "rose: -resize 71x53! -colorspace Gray -depth 8",
  "deep.pam": "rose: -resize 83x57! +level 10%,80% -depth 16",
  "logo.pam": `${disc} -channel RGBA -blur 0x1 -depth 8`,
  "deeplogo.pam": `${disc} -channel RGBA -blur 0x2 -depth 16`,
  "clip.pam": "rose: -duplicate 4 -distort SRT %[fx:t*9] -depth 8",
};

let folder;

/** The folder of the fixtures, which lasts as long as the process. */
export function fixtures() {
  return folder ??= (async () => {
    const path = Deno.makeTempDirSync({ prefix: "marey-test-" });
    addEventListener("unload", () => Deno.removeSync(path, { recursive: true }));
    const all = Object.entries(FIXTURES).map(([name, line]) => `( ${line} -write ${path}/${name} )`).join(" ");
    await succeed("convert", ["-respect-parentheses", ...split(all), "null:"]);
    return path;
  })();
}

/** Splits a line at spaces, except within quotes. */
export function split(line) {
  return [...line.matchAll(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g)].map(([word]) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2")
  );
}

/** The words of a line, with the fixtures' full paths. */
export async function wordsOf(line) {
  const names = new RegExp(`(?<![\\w/])(${Object.keys(FIXTURES).join("|")})`, "g");
  const path = line.match(names) && await fixtures();
  return split(line).map((word) => word.replace(names, `${path}/$1`));
}

/** The frames that marey makes of a `convert` line without its output. */
export async function mareyFrames(line) {
  using result = await interpret(await wordsOf(line), { run: { threads: 1, onWarning() {} } });
  return await Array.fromAsync(readFrames(result.run, result.frames));
}

/** The frames that ImageMagick makes of the same, in 16 bits, with their offsets in `meta.page`. */
export async function magickFrames(line) {
  const tail = ["-format", "%W %H %X %Y\n", "-write", "info:fd:2", "-set", "colorspace", "sRGB", "-depth", "16"];
  const { stdout, stderr } = await succeed("convert", [...await wordsOf(line), "+channel", ...tail, "pam:-"]);
  const pages = [...stderr.matchAll(/^(\d+) (\d+) ([-+]\d+) ([-+]\d+)$/gm)].map((found) => found.slice(1).map(Number));
  return (await Array.fromAsync(await open(stdout, { threads: 1 }))).map((frame, index) => {
    const [width, height, x, y] = pages[index];
    return { ...frame, meta: { page: { width, height, x, y } } };
  });
}

/** The greatest difference in 8-bit levels, and the PSNR. Colour counts as far as it is opaque. */
export function difference(ours, theirs) {
  const [a, b] = [ours, theirs].map((frame) => convertFrame(frame, { channels: 4, type: "u16" }).data);
  let peak = 0, sum = 0;
  for (let i = 0; i < a.length; i++) {
    const alpha = i | 3, cover = i === alpha ? 1 : Math.min(a[alpha], b[alpha]) / 65535, error = (a[i] - b[i]) / 257;
    if (cover >= 0.5 / 255) peak = Math.max(peak, Math.abs(error));
    sum += (error * cover) ** 2;
  }
  const samples = a.length * (ours.channels % 2 && theirs.channels % 2 ? 0.75 : 1);
  return { peak, psnr: 10 * Math.log10(255 * 255 * samples / sum) };
}

function sizesOf(frames) {
  const sizes = frames.map(({ width, height }) => `${width}x${height}`);
  return sizes.length > 1 && new Set(sizes).size === 1 ? `${sizes.length} of ${sizes[0]}` : sizes.join(" ");
}

/**
 * How two lists of frames stand to each other, in the words of a verdict: `exact` within one 8-bit level, or else the
 * worst frame's figures, as in `9 levels 47.2 dB`, or their sizes, as in `10x8 not 10x9`.
 */
function verdictOn(ours, theirs) {
  if (sizesOf(ours) !== sizesOf(theirs)) return `${sizesOf(ours)} not ${sizesOf(theirs)}`;
  const found = ours.map((frame, index) => difference(frame, theirs[index]));
  const levels = Math.round(Math.max(0, ...found.map(({ peak }) => peak)));
  return levels <= 1 ? "exact" : `${levels} levels ${Math.min(...found.map(({ psnr }) => psnr)).toFixed(1)} dB`;
}

/** How far a known difference may drift, so that a change of rounding alone fails no test. */
const DRIFT = { levels: 1, decibels: 0.5 };

function isWithinDrift(found, known) {
  const [now, then] = [found, known].map((verdict) => /^(\d+) levels (\S+) dB$/.exec(verdict));
  return now && then && Math.abs(now[1] - then[1]) <= DRIFT.levels && Math.abs(now[2] - then[2]) <= DRIFT.decibels;
}

/**
 * Holds frames to a verdict of {@linkcode verdictOn}, or with `shape` to their sizes alone. A known difference fails
 * when it shrinks as well as when it grows; the message has the verdict to record.
 */
export function assertAlike(verdict, ours, theirs, label) {
  if (verdict === "shape") return assert.equal(sizesOf(ours), sizesOf(theirs), `${label}: the sizes differ`);
  const found = verdictOn(ours, theirs);
  assert.ok(found === verdict || isWithinDrift(found, verdict), `${label}: found "${found}", not "${verdict}"`);
}

/** The rows of a table of known differences: a verdict, a bar and a line. Rows that start with `#` say why. */
export function rowsOf(table) {
  return table.trim().split("\n").filter((row) => row !== "" && !row.startsWith("#")).map((row) => {
    const [, verdict, line] = /^(.+?) +\| (.+)$/.exec(row);
    return { verdict, line };
  });
}

/** Checks a `convert` line without its output. With `page`, the canvas and offset must agree too. */
export async function agrees(verdict, line, { page = false } = {}) {
  const [ours, theirs] = await Promise.all([mareyFrames(line), magickFrames(line)]);
  assertAlike(verdict, ours, theirs, line);
  const pageOf = ({ width, height, meta: { page } }) =>
    `${page?.width || width}x${page?.height || height} at ${page?.x ?? 0},${page?.y ?? 0}`;
  if (page) {
    assert.deepEqual(ours.map(pageOf), theirs.map(pageOf), `${line}: ${ours.map(pageOf)}, not ${theirs.map(pageOf)}`);
  }
}

/** A test for each line. */
export function testLines(verdict, lines, { needs = [], ...options } = {}) {
  for (const line of lines) testWith(["convert", ...needs], `convert ${line}`, () => agrees(verdict, line, options));
}

/** A test for each row of a table of known differences. */
export function testDifferences(table, options) {
  for (const { verdict, line } of rowsOf(table)) testLines(verdict, [line], options);
}
