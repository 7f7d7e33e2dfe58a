import type { Header } from "../../../core/frame.ts";
import type { Metadata, Orientation } from "../../../core/metadata.ts";
import { Clip } from "../../../engine/frames.ts";
import { hold } from "../../../engine/spool.ts";
import { statIfThere } from "../../../host/files.ts";
import { setDepth } from "../../../operators/lists/depth.ts";
import { parseColour } from "../../../operators/colour/parse.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { print } from "../../terminal.ts";
import { ORIENTATIONS } from "../describe/facts.ts";
import { imageOf } from "../image.ts";
import { warnIfIdle } from "../parse/defines.ts";
import { peek, withHeaders } from "../image_list.ts";
import * as labels from "../parse/labels.ts";
import { fileOf, usesIn } from "../parse/parts.ts";
import { profilesNamed } from "../parse/profile_names.ts";
import type { Call } from "./option.ts";
import { withGeometry } from "../input/reading.ts";
import type { Settings } from "../settings.ts";
import { readChoice, readInteger } from "../parse/values.ts";
import { spaceLabel } from "./tone_spaces.ts";

/** `-depth`: it also rounds the images so far, where that loses bits. */
export async function depth({ plus, argument, images, set }: Call): Promise<void> {
  const bits = plus ? undefined : readInteger(argument, 1, 64);
  set({ depth: bits && (bits > 16 ? 32 : bits) });
  if (bits) await images.map((frames) => setDepth(frames, { depth: bits > 16 ? 32 : bits }));
}

const LABEL_READERS: Readonly<Record<string, (text: string) => unknown>> = {
  density: labels.readDensity,
  units: labels.readUnits,
  page: labels.readPage,
  dispose: labels.readDispose,
  loop: (text) => readInteger(text, 0),
  delay: (text) => (labels.delayOf(text), text),
};

/** These change the images so far too, as in ImageMagick. */
const REACH_BACK = ["density", "units", "loop"];

/** The settings that label the images which follow. */
export async function labelSetting(call: Call): Promise<void> {
  const { name, plus, argument, args, command, images } = call;
  const value = plus ? undefined : await (LABEL_READERS[name] ?? call.text)(argument);
  const change: Partial<Settings> = { [name]: value };
  call.set(change);
  if (command.images.isEmpty) return;
  const { parts } = command.script, at = parts.findIndex((part) => usesIn([part])[0]?.args === args);
  const isLate = at >= 0 && !parts.slice(at).some((part) => fileOf(part) !== undefined);
  if (plus && name === "page" && isLate) await images.map((frames) => relabel(frames, { page: undefined }));
  if (plus) return;
  if (REACH_BACK.includes(name) || (isLate && name === "page")) {
    await labels.applyLabels(images, name === "units" ? { ...change, density: call.settings.density } : change);
  } else if (isLate) call.run.warn(`-${name} acts on the images after it, and there are none; use -set ${name}`);
}

function orientationOf(text: string): Orientation | undefined {
  const name = readChoice(text, ["Undefined", ...ORIENTATIONS]);
  return name === "Undefined" ? undefined : ORIENTATIONS.indexOf(name) + 1 as Orientation;
}

/** The properties that are fields of the metadata. */
const FIELDS: Readonly<Record<string, readonly [keyof Metadata, (text: string, header: Header) => unknown]>> = {
  delay: ["delay", (text, { meta }) => labels.delayOf(text, meta.delay)],
  dispose: ["dispose", labels.readDispose],
  loop: ["loop", (text) => readInteger(text, 0)],
  page: ["page", (text, header) => labels.pageFrom(labels.readPage(text), header)],
  density: ["resolution", (text, header) => labels.resolutionFrom({ density: labels.readDensity(text) }, header)],
  units: ["resolution", (text, { meta }) => ({ x: 72, y: 72, ...meta.resolution, unit: labels.readUnits(text) })],
  colorspace: ["colourSpace", spaceLabel],
  orientation: ["orientation", orientationOf],
  background: ["background", parseColour],
  scene: ["index", (text) => readInteger(text, 0)],
  depth: ["depth", (text) => readInteger(text, 1, 32)],
};

async function expandForFirst({ command, images, settings, run }: Call, text: string): Promise<string> {
  const [first, list] = await peek(run, images.frames, 1);
  images.replace(list);
  const [plan] = await Array.fromAsync(withHeaders(run, new Clip(first)));
  // A frame from a pipe is moved to the thread that reads it, and is needed again.
  if ("disposable" in plan.source) {
    return await imageOf(command, (await images.all()).items[0], 0, list, settings).expand(text);
  }
  return await imageOf(command, plan, 0, list, settings).expand(text);
}

/** `-set`. */
export async function setProperty(call: Call): Promise<void> {
  const { plus, args, images, settings } = call, key = args[0].toLowerCase();
  const template = plus ? "" : await call.text(args[1]);
  if (key.startsWith("option:")) {
    const value = await expandForFirst(call, template), name = key.slice("option:".length);
    const option = await call.command.optionNamed(name);
    const isSetting = option?.kind === "setting" && /^\S+$/.test(option.minus ?? "");
    warnIfIdle(call.run, name);
    call.set({ defines: { ...settings.defines, [name]: value } });
    return isSetting ? await call.command.perform([{ option, plus, args: [value] }]) : undefined;
  }
  await images.each(async ({ clip, header, expand }) => {
    const value = await expand(template);
    if (Object.hasOwn(FIELDS, key)) {
      return relabel(clip, { [FIELDS[key][0]]: plus ? undefined : FIELDS[key][1](value, header) });
    }
    const others = Object.entries(header.meta.properties ?? {}).filter(([name]) => name.toLowerCase() !== key);
    return relabel(clip, { properties: Object.fromEntries(plus ? others : [...others, [key, value]]) });
  });
}

/** `-extract`. */
export async function extract({ argument, command, images }: Call): Promise<void> {
  images.replace(await withGeometry(command, images.frames, argument));
}

/** `-orient`. */
export function orient({ argument, images }: Call): Promise<void> {
  const orientation = orientationOf(argument);
  return images.map((frames) => relabel(frames, { orientation }));
}

/** `-strip`. */
export function strip({ images }: Call): Promise<void> {
  return images.map((frames) => relabel(frames, { strip: true }));
}

/** `-profile` and `+profile`. */
export async function profile(call: Call): Promise<void> {
  if (!call.plus) return await (await import("./profiles.ts")).applyProfile(call);
  const names = profilesNamed(call.argument),
    fields = names.includes("icc") ? [...names, "colours", "inkProfile"] : names;
  await call.images.map((frames) => relabel(frames, Object.fromEntries(fields.map((name) => [name, undefined]))));
}

/** `-write`. */
export async function write({ argument, command, images }: Call): Promise<void> {
  const { writeImages } = await import("../output/write_images.ts");
  // The list is needed again afterwards, so its work is done once, now.
  images.replace(await hold(command.run, images.frames));
  if (statIfThere(argument)) await command.holdAll();
  await writeImages(command, images.frames, argument);
}

/** `-identify`. */
export function identify(call: Call): Promise<void> {
  return write({ ...call, argument: "info:" });
}

/** `-print`. */
export async function printText(call: Call): Promise<void> {
  print(await expandForFirst(call, await call.text(call.argument)));
}
