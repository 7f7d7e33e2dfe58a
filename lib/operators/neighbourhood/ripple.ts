// Effects that move pixels about.
import type { Frame, Header } from "../../core/frame.ts";
import type { Parameters } from "../../core/parameters.ts";
import { randomAt } from "../../core/random.ts";
import { reciprocal } from "../colour/numbers.ts";
import type { ColourLike } from "../colour/parse.ts";
import type { OperatorFunction } from "../define.ts";
import { rescaled } from "../geometry/canvas.ts";
import { outsideOption } from "../geometry/outside.ts";
import {
  interpolationOption,
  type RowPositions,
  sampledChannels,
  sampleFrame,
  type Sampling,
} from "../geometry/sampler.ts";
import * as option from "../option.ts";
import { gaussianReach } from "./gaussian.ts";
import { defineNeighbourOperator } from "./options.ts";

/** How an effect reads its source. */
export interface RippleSampling {
  /** `bilinear` by default. */
  readonly filter?: Sampling["filter"];
  /** `edge` by default. */
  readonly outside?: Sampling["outside"];
}

/** A twist about the centre. */
export interface SwirlOptions extends RippleSampling {
  /** How far the very centre turns. */
  readonly degrees: number;
}

/** A pull towards the centre. */
export interface ImplodeOptions extends RippleSampling {
  /** About 0.5 to 1 pulls in; a negative amount pushes out. */
  readonly amount: number;
}

/** A random shift of each pixel. */
export interface SpreadOptions extends RippleSampling {
  /** The longest shift, across and down. */
  readonly radius: number;
  /** The same seed gives the same shifts. */
  readonly seed?: number;
}

/** A sine wave along the rows. */
export interface WaveOptions extends Pick<RippleSampling, "filter"> {
  /** Pixels up and down. The picture grows by twice that. */
  readonly amplitude: number;
  /** Pixels from crest to crest. */
  readonly length: number;
  /** White by default. */
  readonly background?: ColourLike;
}

const SAMPLING: option.Declarations<RippleSampling> = {
  filter: interpolationOption("bilinear"),
  outside: outsideOption(),
};

function defineRipple<Options extends RippleSampling>(
  name: string,
  summary: string,
  parameters: Parameters,
  positionsIn: (header: Header, options: Options) => RowPositions,
): OperatorFunction<Options> {
  const headerFor = (header: Header, { outside = "edge" }: Options): Header => ({
    ...rescaled(header, header.width, header.height),
    channels: sampledChannels(header, { outside }),
  });
  return defineNeighbourOperator<Options>({
    name,
    summary,
    parameters,
    header: headerFor,
    apply(frame, options): Frame {
      const { filter = "bilinear", outside = "edge" } = options;
      return sampleFrame(frame, headerFor(frame, options), { filter, outside }, positionsIn(frame, options));
    },
  });
}

/** Moves the points of the ellipse that touches the edges. `move` changes a point of the unit disc in place. */
function withinEllipse({ width, height }: Header, move: (point: Float64Array, distance: number) => void): RowPositions {
  const middleX = width / 2, middleY = height / 2, point = new Float64Array(2);
  return (y, xs, ys) => {
    for (let x = 0; x < width; x++) {
      point[0] = x / middleX - 1;
      point[1] = y / middleY - 1;
      const distance = Math.sqrt(point[0] * point[0] + point[1] * point[1]);
      if (distance > 0 && distance < 1) move(point, distance);
      xs[x] = (point[0] + 1) * middleX;
      ys[x] = (point[1] + 1) * middleY;
    }
  };
}

/** Twists the picture about its centre, less and less towards the edges. */
export const swirl: OperatorFunction<SwirlOptions> = defineRipple<SwirlOptions>(
  "swirl",
  "twist about the centre",
  option.declare<SwirlOptions>({
    degrees: option.number("How far the very centre turns", { required: true }),
    ...SAMPLING,
  }),
  (header, { degrees }) => {
    const most = degrees * Math.PI / 180;
    return withinEllipse(header, (point, distance) => {
      const angle = most * (1 - distance) * (1 - distance), cos = Math.cos(angle), sin = Math.sin(angle), x = point[0];
      point[0] = cos * x - sin * point[1];
      point[1] = sin * x + cos * point[1];
    });
  },
);

/** Pulls the picture towards its centre. */
export const implode: OperatorFunction<ImplodeOptions> = defineRipple<ImplodeOptions>(
  "implode",
  "pull towards the centre",
  option.declare<ImplodeOptions>({
    amount: option.number("About 0.5 to 1 pulls in; a negative amount pushes out", { required: true }),
    ...SAMPLING,
  }),
  (header, { amount }) => {
    return withinEllipse(header, (point, distance) => {
      const factor = Math.sin(Math.PI * distance / 2) ** -amount;
      point[0] *= factor;
      point[1] *= factor;
    });
  },
);

/** Takes each pixel from a random place near it. */
export const spread: OperatorFunction<SpreadOptions> = defineRipple<SpreadOptions>(
  "spread",
  "shift each pixel at random",
  option.declare<SpreadOptions>({
    radius: option.anyNumber("The longest shift, across and down", { required: true }),
    seed: option.anyNumber("The same seed gives the same shifts", { default: 0 }),
    ...SAMPLING,
  }),
  ({ width }, { radius, seed = 0 }) => {
    const span = 2 * gaussianReach({ sigma: 0.5, radius }, 1) + 1;
    return (y, xs, ys) => {
      for (let x = 0, draw = 2 * y * width; x < width; x++) {
        xs[x] = x + span * (randomAt(seed, draw++) - 0.5);
        ys[x] = y + span * (randomAt(seed, draw++) - 0.5);
      }
    };
  },
);

function wavedHeader(header: Header, { amplitude, background = "white" }: WaveOptions): Header {
  const height = Math.floor(header.height + 2 * Math.abs(amplitude));
  return { ...rescaled(header, header.width, height), channels: sampledChannels(header, { outside: background }) };
}

/** Shifts the columns up and down along a sine wave. */
export const wave: OperatorFunction<WaveOptions> = defineNeighbourOperator<WaveOptions>({
  name: "wave",
  summary: "shift the columns along a sine wave",
  parameters: option.declare<WaveOptions>({
    amplitude: option.number("Pixels up and down; the picture grows by twice that", { required: true }),
    length: option.number("Pixels from crest to crest", { required: true }),
    background: option.colour("The colour of the new areas", { default: "white" }),
    filter: SAMPLING.filter,
  }),
  header: wavedHeader,
  apply(frame, options): Frame {
    const { amplitude, filter = "bilinear", background = "white" } = options, { width } = frame;
    const rate = 2 * Math.PI * reciprocal(options.length);
    const shifts = Float64Array.from({ length: width }, (_, x) => Math.abs(amplitude) + amplitude * Math.sin(rate * x));
    return sampleFrame(frame, wavedHeader(frame, options), { filter, outside: background }, (y, xs, ys) => {
      for (let x = 0; x < width; x++) {
        xs[x] = x;
        ys[x] = y - shifts[x];
      }
    });
  },
});
