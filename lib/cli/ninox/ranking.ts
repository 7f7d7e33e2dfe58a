// What is done once every frame's quality is known.
import type { Frame } from "../../core/frame.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { writeFrames } from "../../engine/write.ts";
import { fillNumber } from "../../host/numbering.ts";
import { writeOutput } from "../../host/output.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { openInputs } from "../../pipeline/open/open.ts";
import { destinationOf, writeTo } from "../../pipeline/save/save.ts";
import type { FrameFault } from "../../planet/frame/faults.ts";
import type { PlanetDisk } from "../../planet/frame/locate.ts";
import { renumber } from "./renumber.ts";
import type { Switches } from "./switches.ts";

export const QUALITY_FILE = "Quality.txt", SAMPLE_FILES = "sample_%d.ppm";

/** What has become of one frame. */
export interface Outcome {
  readonly input: string;
  readonly fault?: FrameFault;
  readonly disk?: PlanetDisk;
  quality?: number;
  output?: string;
  /** Its position in the output, where that is a SER. */
  position?: number;
}

/** Writes a file of lines. A name that holds a line break must not pass for two entries. */
export function writeLines(path: string, lines: readonly string[]): void {
  writeOutput(path, new TextEncoder().encode(lines.map((line) => `${line.replace(/[\r\n]/g, "?")}\n`).join("")));
}

/** Eight digits with no exponent, so that `sort -n` can order them. */
export function plainNumber(value: number): string {
  return value > 0 ? value.toFixed(Math.min(100, Math.max(0, 7 - Math.floor(Math.log10(value))))) : "0";
}

function writeQualities(written: readonly Outcome[]): void {
  const lineOf = ({ output, position, quality }: Outcome): string =>
    `${output}${position === undefined ? "" : `[${position}]`} ${plainNumber(quality!)}`;
  writeLines(QUALITY_FILE, written.map(lineOf));
}

/** Frames that are not centred may hold a part of the planet, whose lesser light would pass for sharpness. */
function demoteClipped(written: readonly Outcome[]): void {
  if (!written.some(({ disk }) => disk?.clipped === false)) return;
  const largest = written.reduce((most, { disk }) => disk?.clipped === false ? Math.max(most, disk.pixels) : most, 0);
  for (const one of written) if (!one.disk || (one.disk.clipped && one.disk.pixels < 1.5 * largest)) one.quality = 0;
}

async function reorderSer(run: Run, path: string, ranked: readonly Outcome[]): Promise<void> {
  const clip = await openInputs(run, [path], { settings: { endian: "little" } }) as Clip;
  const destination = await destinationOf(path, { numbered: false });
  const edit = await (await import("../../pipeline/in_place/edit.ts")).planEdit(run, path, destination, {});
  const frames = clip.pick(ranked.map(({ position }) => position!));
  using staged = await edit.stage(async (sink) => void await writeFrames(run, frames, sink, edit.encoding));
  staged.commit();
  ranked.forEach((outcome, rank) => outcome.position = rank);
}

/** Writes `Quality.txt`, and for `-qrenumber` puts the outputs in order. */
export async function rank(run: Run, written: readonly Outcome[], switches: Switches): Promise<void> {
  demoteClipped(written);
  writeQualities(written);
  if (!switches.qrenumber) return;
  const ranked = written.toSorted((a, b) => b.quality! - a.quality!);
  if (switches.format === "ser") {
    for (const [path, own] of Map.groupBy(ranked, ({ output }) => output!)) await reorderSer(run, path, own);
  } else {
    const renamed = renumber(ranked.map(({ output }) => output!), switches.overwrite, run.warn);
    ranked.forEach((outcome, at) => outcome.output = renamed[at]);
  }
  writeQualities(ranked);
}

/** Writes the reduced pictures of `-qwrite`, of which the first has this divisor. */
export async function writeSamples(run: Run, samples: readonly Frame[], divisor: number): Promise<void> {
  for (const [at, sample] of samples.entries()) {
    const destination = await destinationOf(fillNumber(SAMPLE_FILES, divisor + at), { format: "pgm" });
    await writeTo(run, sample, { ...destination, generation: guardOf(run).generation });
  }
}
