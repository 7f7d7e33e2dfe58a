// Strobe's options for how the poses are shown.
import {
  bind,
  type Bound,
  type ChainLink,
  chainParameter,
  checkLooks,
  type Colour,
  colourRampParameter,
  type Looks,
  type Parameter,
  parameter,
  type PoseEffect,
  type Ramp,
  rampParameter,
  type Run,
  stepParameter,
  UsageError,
  type Values,
} from "../../lib/plugin_api.ts";
import { blurEffect, outlineEffect, saturationEffect, silhouetteEffect, tintEffect } from "./effects.ts";

/** Those of `composite`'s methods that mix colours and need no numbers. */
const BLEND_MODES = [
  "over",
  "multiply",
  "screen",
  "overlay",
  "darken",
  "lighten",
  "darken-intensity",
  "lighten-intensity",
  "difference",
  "exclusion",
  "plus",
  "minus-dst",
  "minus-src",
  "divide-dst",
  "divide-src",
  "hard-light",
  "soft-light",
  "pegtop-light",
  "linear-light",
  "vivid-light",
  "pin-light",
  "hard-mix",
  "color-dodge",
  "color-burn",
  "linear-dodge",
  "linear-burn",
  "hue",
  "saturate",
  "luminize",
  "colorize",
] as const;

/** The option that gives a built-in effect its amount. */
function amountOf(effect: PoseEffect, help: string): Parameter<Ramp | undefined> {
  const { min, max } = effect.parameters!.amount;
  return rampParameter({ min, max, help });
}

/** What a user can set of strobe's looks. */
export const LOOK_PARAMETERS: {
  readonly smear: Parameter<"none" | "streak" | "clones">;
  readonly smearStrength: Parameter<number>;
  readonly smearLength: Parameter<number>;
  readonly poseSaturation: Parameter<Ramp | undefined>;
  readonly poseTint: Parameter<Ramp | undefined>;
  readonly poseSilhouette: Parameter<Ramp | undefined>;
  readonly poseOutline: Parameter<Ramp | undefined>;
  readonly poseBlur: Parameter<Ramp | undefined>;
  readonly poseColour: Parameter<Ramp<Colour> | undefined>;
  readonly effect: Parameter<Bound<PoseEffect> | undefined>;
  readonly poseBlend: Parameter<typeof BLEND_MODES[number]>;
  readonly plateEffects: Parameter<ChainLink[] | undefined>;
  readonly layout: Parameter<"scene" | "row" | "grid">;
  readonly backdrop: Parameter<"scene" | "plain">;
  readonly columns: Parameter<number | undefined>;
  readonly times: Parameter<boolean>;
} = {
  smear: parameter.choice({
    choices: ["none", "streak", "clones"],
    default: "none",
    help: "Show the path between the poses as a ribbon, or as dense copies",
  }),
  smearStrength: parameter.number({ min: 0, max: 1, default: 0.7, help: "The smear's opacity" }),
  smearLength: parameter.number({
    min: 0,
    max: 1,
    default: 1,
    help: "How far the smear reaches back from each pose, as a share of the way to the one before",
  }),
  poseSaturation: amountOf(
    saturationEffect,
    "The poses' saturation; 0..1 runs from a grey first pose to a full last one",
  ),
  poseTint: amountOf(tintEffect, "How much the poses are tinted, from 0 to 1"),
  poseSilhouette: amountOf(silhouetteEffect, "How much a flat colour hides the poses, from 0 to 1"),
  poseOutline: amountOf(outlineEffect, "The width of a line around each pose, in percent of its size"),
  poseBlur: amountOf(blurEffect, "How much each pose is blurred, in percent of its size"),
  poseColour: colourRampParameter({ help: "The colour of the tint, the silhouette and the outline" }),
  effect: stepParameter<PoseEffect>("effect", { help: "A further effect on each pose" }),
  poseBlend: parameter.choice({
    choices: BLEND_MODES,
    syntax: "MODE",
    default: "over",
    help: "How poses and smear meet what lies under them, such as multiply, screen or lighten",
  }),
  plateEffects: chainParameter({ help: 'Operators for the plate, such as "greyscale | modulate brightness=0.6"' }),
  layout: parameter.choice({
    choices: ["scene", "row", "grid"],
    default: "scene",
    help: "Show the poses where they were, side by side, or each in a cell",
  }),
  backdrop: parameter.choice({
    choices: ["scene", "plain"],
    default: "scene",
    help: "Whether the poses of a row keep their scenery, or are cut out on a plain stage",
  }),
  columns: parameter.integer({ min: 1, max: 1000, help: "The cells in each row of a grid" }),
  times: parameter.boolean({ default: false, help: "Write each pose's time under it, in a row or a grid" }),
};

type LookOptions = Values<typeof LOOK_PARAMETERS>;

function effectsOf(options: LookOptions): Bound<PoseEffect>[] {
  const { poseColour: colour, effect } = options,
    amounts = [
      [saturationEffect, options.poseSaturation],
      [tintEffect, options.poseTint],
      [silhouetteEffect, options.poseSilhouette],
      [outlineEffect, options.poseOutline],
      [blurEffect, options.poseBlur],
    ] as const;
  const builtIn = amounts.flatMap(([definition, amount]) =>
    amount ? bind(definition, { amount, ...definition.parameters!.colour && { colour } }) : []
  );
  return effect ? [...builtIn, effect] : builtIn;
}

/** The looks that some options ask for. Options that do nothing there are reported. */
export async function looksOf(options: LookOptions, run: Run): Promise<Looks> {
  const { smear: kind, smearStrength: strength, smearLength: length, layout, backdrop, columns, times, poseBlend } =
    options;
  if (kind !== "none" && layout !== "scene") {
    throw new UsageError(`--smear shows the path through the scene, so it cannot go with --layout ${layout}`);
  }
  if (backdrop === "plain" && layout !== "row") run.warn("--backdrop has no effect without --layout row");
  if (columns && layout !== "grid") run.warn("--columns has no effect without --layout grid");
  if (times && layout === "scene") run.warn("--times has no effect without --layout row or grid");
  if (options.poseColour && !(options.poseTint || options.poseSilhouette || options.poseOutline)) {
    run.warn("--pose-colour has no effect without --pose-tint, --pose-silhouette or --pose-outline");
  }
  await checkLooks({ plate: options.plateEffects });
  return {
    smear: kind === "none" || strength * length === 0 ? undefined : { kind, strength, length },
    effects: effectsOf(options),
    blend: poseBlend === "over" ? undefined : poseBlend,
    plate: options.plateEffects,
    layout,
    backdrop,
    columns,
    times,
  };
}
