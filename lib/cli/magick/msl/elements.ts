// The elements of MSL: how each is checked, and what it does.
import { UsageError } from "../../../core/errors.ts";
import { shareFrame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { planOfFrame } from "../../../engine/plan.ts";
import { composite } from "../../../operators/composing/composite.ts";
import { measureText } from "../../../operators/drawing/made/text.ts";
import { rotate } from "../../../operators/geometry/rotate.ts";
import { print } from "../../terminal.ts";
import { composingOf } from "../parse/compose_names.ts";
import { textStyleFrom } from "../options/drawing_style.ts";
import { readImages } from "../input/reading.ts";
import { readNumber } from "../parse/values.ts";
import { type Attributes, isTrue, offsetOf, OPERATOR_ELEMENTS, type OperatorElement, type Step } from "./operators.ts";
import { literally, type Stage } from "./stage.ts";

/** An element that holds no others. */
export interface Element {
  /** The attributes that it takes, with spaces between; absent if it takes any. */
  readonly attributes?: string;
  /** `text` is what stands between its tags. */
  run(stage: Stage, given: Attributes, text: string): void | Promise<void>;
}

/** Takes attributes as settings for the rest of the `<image>`. One that is no setting of `convert` is a `-define`. */
export async function applySettings(stage: Stage, { id, magick, ...given }: Attributes): Promise<void> {
  stage.scope.id = id ?? stage.scope.id;
  stage.scope.format = magick ?? stage.scope.format;
  await stage.perform(
    Object.entries(given).map(([name, value]): Step => {
      const option = stage.options.get(name);
      if (option?.kind !== "setting" || option.minus?.includes(" ")) return ["-define", `${name}=${value}`];
      if (name === "label" || name === "comment") return [`-${name}`, literally(value!)];
      return option.minus === "" ? [`${isTrue(value) ? "-" : "+"}${name}`] : [`-${name}`, value];
    }),
  );
}

/** Adds the images of a name to the current ones. */
export async function read({ command }: Stage, name: string | undefined): Promise<void> {
  if (!name) throw new UsageError("expected a filename");
  command.images.add(await readImages(command, name, true));
}

/** An element that needs images, and whose settings end with it. */
function passing(attributes: string, work: Element["run"]): Element {
  return {
    attributes,
    async run(stage, given, text): Promise<void> {
      const { settings } = stage.command;
      await stage.current();
      await work(stage, given, text);
      stage.command.settings = settings;
    },
  };
}

function ofOperator({ attributes, steps }: OperatorElement): Element {
  return passing(
    attributes,
    async (stage, given) => stage.perform(steps(given, (await stage.current()).items[0].header!)),
  );
}

function noting(property: string): Element {
  return passing("", (stage, _, text) => stage.perform([["-set", property, literally(text.trim())]]));
}

async function layOver(stage: Stage, given: Attributes): Promise<void> {
  const { command } = stage,
    { compose = "over", gravity, channel, color: background = "none", opacity, blend = opacity } = given;
  await stage.perform([
    ["-compose", opacity !== undefined && /^over$/i.test(compose) ? "dissolve" : compose],
    ["-gravity", gravity],
    ["-channel", channel],
    ["-define", blend && `compose:args=${blend}`],
  ]);
  let overlay = await stage.imageNamed(given.image);
  if (given.mask !== undefined) {
    overlay = composite(overlay, { overlay: await stage.imageNamed(given.mask), compose: "copy-alpha" });
  }
  const turned = given.rotate === undefined
    ? overlay
    : rotate(overlay, { degrees: readNumber(given.rotate), background });
  // A turned overlay keeps its centre.
  const growth = [turned.width - overlay.width, turned.height - overlay.height];
  const [x, y] = offsetOf(given).map((offset, axis) =>
    readNumber(offset) - (gravity ? 0 : Math.trunc(growth[axis] / 2))
  );
  const placing = { x, y, gravity: command.settings.gravity, tile: isTrue(given.tile), keepOpaque: true };
  await command.images.map((frames) =>
    composite(frames, { ...composingOf(command.settings), ...placing, overlay: shareFrame(turned) })
  );
}

/** The elements by name, apart from `msl`, `group` and `image`. */
export const ELEMENTS: Readonly<Record<string, Element>> = {
  ...Object.fromEntries(Object.entries(OPERATOR_ELEMENTS).map(([name, element]) => [name, ofOperator(element)])),
  "read": {
    async run(stage, { filename, ...settings }): Promise<void> {
      await applySettings(stage, settings);
      await read(stage, filename);
    },
  },
  "write": {
    async run(stage, { filename, ...settings }): Promise<void> {
      if (!filename) throw new UsageError("expected a filename");
      if (/^(\w+:)?\|/.test(filename)) throw new UsageError(`${filename}: a name from a script runs no command`);
      await stage.current();
      await applySettings(stage, settings);
      await stage.settle();
      const { format } = stage.scope;
      await stage.perform([[
        "-write",
        format && !/^\w{2,}:|\.\w+$/.test(filename) ? `${format}:${filename}` : filename,
      ]]);
    },
  },
  "set": {
    async run(stage, { colorspace, opacity, ...given }): Promise<void> {
      await applySettings(stage, given);
      if (stage.command.images.isEmpty) return;
      const properties = Object.entries(given).filter(([name]) =>
        /^(comment|label|delay|dispose|page|density|units)$/.test(name) ||
        !(stage.options.has(name) || name === "id" || name === "magick")
      );
      await stage.perform([
        ["-colorspace", colorspace],
        ...properties.map(([name, value]) => ["-set", name, literally(value!)]),
      ]);
      if (opacity === undefined) return;
      const { settings } = stage.command;
      await stage.perform([["-alpha", "set"], ["-channel", "a"], ["-evaluate", "set", opacity], ["-negate"]]);
      stage.command.settings = settings;
    },
  },
  "get": {
    async run(stage, given): Promise<void> {
      await stage.current();
      for (const [name, key] of Object.entries(given)) {
        stage.variables.set(key!.toLowerCase(), await stage.expand(`%[${name}]`));
      }
    },
  },
  "print": { attributes: "output", run: (_, { output = "" }) => print(output) },
  "comment": noting("comment"),
  "label": noting("label"),
  "composite": passing("image compose geometry x y gravity blend opacity channel mask rotate color tile", layOver),
  "stereo": passing("image", (stage, { image }) => layOver(stage, { image, compose: "stereo" })),
  "texture": passing("image", (stage, { image }) => layOver(stage, { image, tile: "true" })),
  "map": passing("image dither", async (stage, { image, dither }) => {
    stage.command.registers.set("msl-palette", new Clip([planOfFrame(await stage.imageNamed(image))]));
    await stage.perform([[isTrue(dither) ? undefined : "+dither"], ["-map", "mpr:msl-palette"]]);
  }),
  "query-font-metrics": {
    attributes: "text font family pointsize density weight style",
    async run(stage, { text = "", ...style }): Promise<void> {
      const { command, variables } = stage, { settings } = command;
      await applySettings(stage, style);
      const { width, height, ascent } = measureText({ ...await textStyleFrom(command), text });
      for (const [name, value] of Object.entries({ width, height, ascent })) {
        variables.set(`msl:font-metrics.${name}`, `${value}`);
      }
      command.settings = settings;
    },
  },
};
