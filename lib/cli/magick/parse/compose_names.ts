// From `-compose` and its numbers to the library's terms.
import { UsageError } from "../../../core/errors.ts";
import type { Composing } from "../../../operators/composing/composite.ts";
import { type ComposeMethod, METHODS } from "../../../operators/composing/methods.ts";
import { channelsOf } from "../options/geometry_sampling.ts";
import type { Settings } from "../settings.ts";
import { plainWord, readNumbers } from "./values.ts";

const ALIASES: Readonly<Record<string, ComposeMethod>> = {
  srcover: "over",
  srcin: "in",
  srcout: "out",
  srcatop: "atop",
  none: "dst",
  replace: "copy",
  minus: "minus-dst",
  divide: "divide-dst",
  add: "modulus-add",
  subtract: "modulus-subtract",
  copyopacity: "copy-alpha",
};

function numbersFor(compose: ComposeMethod, { defines, fuzz }: Settings): number[] | undefined {
  const text = defines["compose:args"];
  if (compose === "change-mask") return [fuzz];
  if (text === undefined) return compose === "blend" ? [1, 1] : undefined;
  if (compose === "mathematics") return readNumbers(text, 4).values.map((value) => value ?? 0);
  return /^(dissolve|blend|modulate)$/.test(compose)
    ? readNumbers(text, 2).values.map((percent) => (percent ?? 0) / 100)
    : undefined;
}

/** How the settings have one image laid over another. */
export function composingOf(settings: Settings): Composing {
  const names = Object.keys(METHODS) as ComposeMethod[], { channel, defines } = settings;
  const compose = ALIASES[settings.compose] ?? names.find((name) => plainWord(name) === settings.compose);
  if (!compose) throw new UsageError(`-compose ${settings.compose} works only with -composite`);
  return {
    compose,
    args: numbersFor(compose, settings),
    channels: channel && !channel.sync ? channelsOf(settings) : undefined,
    clip: /^(false|off|no|0)$/i.test(defines["compose:outside-overlay"] ?? "") ||
      /^(true|on|yes|1)$/i.test(defines["compose:clip-to-self"] ?? ""),
  };
}
