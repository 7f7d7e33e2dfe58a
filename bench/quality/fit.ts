// Fits the weights of the motion detector's cues to the true masks, round by round.
import { LeastSquares } from "../../lib/core/least_squares.ts";
import { indices, logistic } from "../../lib/core/numbers.ts";
import { randomAt } from "../../lib/core/random.ts";
import { readFrames } from "../../lib/engine/map.ts";
import { toClip } from "../../lib/engine/spool.ts";
import { smallCopies } from "../../lib/operators/small_copies.ts";
import { startRun } from "../../lib/pipeline/start_run.ts";
import { readFootage } from "../../lib/scene/footage.ts";
import { clipGraphOf, type Field } from "../../lib/scene/motion/clip_graph.ts";
import { type Evidence, evidenceOf, laterCues, weigh } from "../../lib/scene/motion/cues.ts";
import { settled, SUBJECT_FROM } from "../../lib/scene/motion/detect.ts";
import { measureFootage } from "../../lib/scene/motion/measure.ts";
import { LATER_WEIGHTS } from "../../lib/scene/motion/weights.ts";
import { open } from "../../mod.ts";
import type { ActionCase } from "./cases.ts";

type Cues = Readonly<Record<string, Field>>;
type Weights = Record<string, number>;

interface Example extends Evidence {
  /** The share of each node that is subject. */
  readonly truth: Field;
}

interface Sample {
  readonly cues: number[];
  readonly truth: number;
  readonly weight: number;
}

const SAMPLES_A_CLIP = 2500, NEWTON_STEPS = 9;
/** The pull of every weight towards 0. A clip's subject weighs 1. */
const RIDGE = 0.03;

async function exampleOf({ clip, masks }: ActionCase): Promise<Example> {
  using run = startRun({});
  const footage = await readFootage(run, await toClip(run, await open(clip)));
  const graph = clipGraphOf(await measureFootage(run, footage)), truth = new Float32Array(graph.nodes);
  const trueMasks = smallCopies(run, (await toClip(run, await open(masks))).pick(footage.positions), footage.size);
  let frame = 0;
  for await (const { data, channels } of readFrames(run, trueMasks)) {
    const { labels, areas } = graph.measurements.graphs[frame], first = graph.count * frame++;
    labels.forEach((label, p) => truth[first + label] += data[p * channels] / 255 / areas[label]);
  }
  return { ...evidenceOf(graph, false), truth };
}

/** Nodes on and near the subject are drawn more often, and weigh less for it. Each clip's subject weighs the same. */
function samplesOf({ graph: { areas }, truth }: Example, cues: Cues, likely: Field): Sample[] {
  const interest = truth.map((share, i) => 0.02 + share + likely[i]), total = interest.reduce((sum, own) => sum + own);
  const subject = truth.reduce((sum, share, i) => sum + share * areas[i], 0), fields = Object.values(cues);
  return indices(truth.length).flatMap((i) => {
    const chance = Math.min(1, interest[i] * SAMPLES_A_CLIP / total);
    if (randomAt(0, i) >= chance) return [];
    return [{ cues: [1, ...fields.map((field) => field[i])], truth: truth[i], weight: areas[i] / chance / subject }];
  });
}

function regress(samples: readonly Sample[], names: readonly string[]): Weights {
  let weights = samples[0].cues.map(() => 0);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const equations = new LeastSquares(weights.length);
    for (const { cues, truth, weight } of samples) {
      const odds = cues.reduce((sum, cue, k) => sum + cue * weights[k], 0), probability = logistic(odds);
      const slope = Math.max(1e-5, probability * (1 - probability));
      equations.add(cues, odds + (truth - probability) / slope, slope * weight);
    }
    for (let k = 1; k < weights.length; k++) equations.add([1], 0, RIDGE, k);
    weights = equations.solve().values;
  }
  return Object.fromEntries(["bias", ...names].map((name, k) => [name, Number(weights[k].toFixed(2))]));
}

/** The mean intersection over union of the frames that show the subject, in whole superpixels. */
function scoreOf(example: Example, probabilities: Field): number {
  const { graph: { frames, count, areas }, truth } = example, found = settled(example, probabilities);
  const scores = indices(frames).flatMap((frame) => {
    let both = 0, either = 0, subject = 0;
    for (let i = frame * count; i < (frame + 1) * count; i++) {
      subject += areas[i] * truth[i];
      both += found[i] > SUBJECT_FROM ? areas[i] * truth[i] : 0;
      either += areas[i] * (found[i] > SUBJECT_FROM ? 1 : truth[i]);
    }
    return subject > 0 ? [both / either] : [];
  });
  return 100 * scores.reduce((sum, score) => sum + score) / scores.length;
}

/** Fits on the examples that `learns` picks. Returns each round's weights, and every example's score. */
function fitRounds(examples: readonly Example[], learns: (index: number) => boolean): [Weights[], number[]] {
  const rounds: Weights[] = [];
  let found: Field[] = examples.map(({ first }) => first.lastingEnclosure.map((share) => 0.3 * share));
  for (let round = 0; round <= LATER_WEIGHTS.length; round++) {
    const cues: Cues[] = examples.map((example, i) => round === 0 ? example.first : laterCues(example, found[i]));
    const samples = examples.flatMap((example, i) => learns(i) ? samplesOf(example, cues[i], found[i]) : []);
    rounds.push(regress(samples, Object.keys(cues[0])));
    found = cues.map((own) => weigh(own, rounds[round]));
  }
  return [rounds, examples.map((example, i) => scoreOf(example, found[i]))];
}

/** Prints the weights, and the scores with and without each clip's half of the set in the fit. */
export async function fitWeights(cases: readonly ActionCase[]): Promise<void> {
  const examples: Example[] = [];
  for (const one of cases) examples.push(await exampleOf(one));
  const [rounds, fitted] = fitRounds(examples, () => true);
  console.log(JSON.stringify(rounds));
  const halves = [0, 1].map((half) => fitRounds(examples, (index) => index % 2 !== half)[1]);
  const leftOut = fitted.map((_, i) => halves[i % 2][i]);
  const mean = (scores: number[]): string => (scores.reduce((sum, score) => sum + score) / scores.length).toFixed(1);
  cases.forEach(({ name }, i) => console.log(name.padEnd(18), fitted[i].toFixed(1), leftOut[i].toFixed(1)));
  console.log(`J of whole superpixels: ${mean(fitted)} in the fit, ${mean(leftOut)} left out of it`);
}
