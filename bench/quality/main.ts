/**
 * Scores strobes of real clips against their true masks, and draws contact sheets of the pictures.
 *
 * `deno task quality [CLIP…] [--only masks|pictures] [--true-masks] [--fit] [-- OPTIONS OF CHRONO]`
 */
import { indices } from "../../lib/core/numbers.ts";
import { sh, WORK } from "../harness.ts";
import { type ActionCase, actionCases } from "./cases.ts";

/** What the scoring tool says of a plate. */
interface Scenery {
  readonly found: number;
  readonly contrast: number;
  readonly cast: number;
  readonly holes: number;
}

/** J is taken on so many frames of each clip. */
const SCORED_FRAMES = 8;
const POOR_J = 45;
/** A good plate shows so many of nine frames, with this contrast or more and this colour cast or less. */
const GOOD = { found: 7, contrast: 0.8, cast: 4 };

const end = Deno.args.includes("--") ? Deno.args.indexOf("--") : Deno.args.length, words = Deno.args.slice(0, end);
const only = words.includes("--only") ? words.splice(words.indexOf("--only"), 2)[1] : undefined;
const cases = actionCases(words.filter((word) => !word.startsWith("--")));
const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;
const strobe = ({ clip }: ActionCase): string =>
  `marey chrono ${quoted(clip)} -m strobe ${Deno.args.slice(end + 1).map(quoted).join(" ")}`;

async function score<Scores>(what: string): Promise<Scores> {
  return JSON.parse((await sh(`"$SHARED/tools/score" ${what}`)).stdout);
}

async function scoreMasks(one: ActionCase): Promise<number> {
  const count = [...Deno.readDirSync(one.masks)].length, folder = `quality/${one.name}-masks`;
  const frames = indices(SCORED_FRAMES).map((i) => Math.round((i + 0.5) * count / SCORED_FRAMES));
  await sh(`rm -rf ${folder} && ${strobe(one)} --pose-frames ${frames} --output-masks ${folder}/ -o ${folder}.jpg`);
  return (await score<{ J: number }>(`masks ${quoted(one.masks)} ${folder}`)).J;
}

async function scorePicture(one: ActionCase): Promise<Scenery & { warnings: string }> {
  const folder = `quality/${one.name}`, masks = words.includes("--true-masks") ? `--masks ${quoted(one.masks)}` : "";
  const { stderr } = await sh(`rm -rf ${folder} && ${strobe(one)} ${masks} -o ${folder}/ --report ${folder}.json`);
  const { layers, flattened } = JSON.parse(Deno.readTextFileSync(`${WORK}/${folder}/manifest.json`));
  Deno.copyFileSync(`${WORK}/${folder}/${flattened}`, `${WORK}/${folder}.png`);
  return {
    ...await score<Scenery>(`scenery ${quoted(one.folder)} ${folder}/${layers[0].file}`),
    warnings: stderr.match(/(?<=warning: ).*/g)?.join(" ") ?? "",
  };
}

function isGood({ found, contrast, cast, holes }: Scenery): boolean {
  return found >= GOOD.found && contrast >= GOOD.contrast && cast <= GOOD.cast && holes === 0;
}

async function printScores(): Promise<void> {
  const overlaps: number[] = [], plates: Scenery[] = [];
  await sh("mkdir -p quality");
  console.log(
    "| Clip | J | Frames found | Contrast | Cast | Holes | Warnings |\n| --- | --- | --- | --- | --- | --- | --- |",
  );
  for (const one of cases) {
    const overlap = only === "pictures" ? undefined : await scoreMasks(one),
      plate = only === "masks" ? undefined : await scorePicture(one);
    if (overlap !== undefined) overlaps.push(overlap);
    if (plate) plates.push(plate);
    const cells = [
      one.name,
      overlap,
      plate?.found,
      plate?.contrast,
      plate?.cast,
      plate?.holes,
      plate?.warnings,
    ];
    console.log(`| ${cells.map((cell) => cell ?? "").join(" | ")} |`);
  }
  if (overlaps.length > 0) {
    const mean = overlaps.reduce((sum, overlap) => sum + overlap) / overlaps.length;
    console.log(
      `\nMean J ${mean.toFixed(1)}; ${overlaps.filter((overlap) => overlap < POOR_J).length} clips under ${POOR_J}.`,
    );
  }
  if (plates.length === 0) return;
  console.log(
    `${plates.filter(isGood).length} of ${plates.length} plates are good; ${
      plates.filter(({ holes }) => holes > 0).length
    } have holes.`,
  );
  const pictures = cases.map(({ name }) => `quality/${name}.png`).join(" ");
  await sh(`marey montage -label %t ${pictures} -tile 2x5 -geometry 960x360+4+4 quality/sheet-%d.jpg`);
  console.log(`The pictures and their contact sheets are in ${WORK}/quality.`);
}

if (words.includes("--fit")) await (await import("./fit.ts")).fitWeights(cases);
else await printScores();
