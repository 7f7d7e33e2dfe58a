// From the name of an input to its images. A file that exists wins over any special reading of its name.
import type { ReadSettings } from "../../../core/codec.ts";
import { blame, InputError, LimitError, UsageError } from "../../../core/errors.ts";
import { Clip, type Frames, toFrames } from "../../../engine/frames.ts";
import { toClip } from "../../../engine/spool.ts";
import { statIfThere } from "../../../host/files.ts";
import { fillNumber, isNumbered } from "../../../host/numbering.ts";
import { type Input, OPEN_PARAMETERS, openInputs } from "../../../pipeline/open/open.ts";
import { flagValues } from "../../../pipeline/command/flags.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import type { Command } from "../options/option.ts";
import { CommandRun } from "../tools/command_run.ts";
import { parseGeometry } from "../parse/geometry.ts";
import { concatenate } from "../image_list.ts";
import { positionsIn, readSpans, type Span } from "../parse/indices.ts";

const MADE = /^(xc|canvas|gradient|radial-gradient|plasma|fractal|pattern|hald|label|caption|tile|null|mpr):(.*)$/is;

function readSettings({ settings, asStored, byNumber }: Command): ReadSettings {
  const { size, depth, writing, defines, density, units } = settings;
  const hint = defines["jpeg:size"] === undefined ? undefined : parseGeometry(defines["jpeg:size"]);
  return {
    size: size?.width ? { width: size.width, height: size.height ?? size.width } : undefined,
    offset: size?.x && size.x > 0 ? Math.round(size.x) : undefined,
    atLeast: hint && { width: hint.width ?? hint.height ?? 1, height: hint.height ?? hint.width ?? 1 },
    density: density && density.x * (units === "centimetre" ? 2.54 : 1),
    depth,
    endian: writing.endian,
    asStored,
    byNumber,
    defines,
  };
}

async function openPlainly(command: Command, input: Input): Promise<Frames> {
  const { run, script } = command;
  return await openInputs(run, [input], {
    ...flagValues(script.given, OPEN_PARAMETERS),
    plugins: script.catalogue.length > 0 ? [script.catalogue] : [],
    settings: readSettings(command),
    literal: true,
    // The viewer and -chrono, which want frames as they are seen, also want them in any order.
    readsInOrder: command.asStored,
    keepsResults: !command.has("chrono"),
  });
}

/** The chosen frames of each file. */
async function select(command: Command, frames: Frames, spans: readonly Span[], name: string): Promise<Frames> {
  const rising = spans.every(([first, last], i) => first <= last && first > (spans[i - 1]?.[1] ?? -1));
  if (rising && !(frames instanceof Clip)) {
    const { keepPositions } = await import("../../../operators/sequence/select.ts");
    const wanted = (position: number): boolean => spans.some(([first, last]) => position >= first && position <= last);
    return keepPositions(frames, wanted, spans.at(-1)![1] + 1);
  }
  const { items } = await toClip(command.run, frames);
  const files = Map.groupBy(items, ({ source }) => source.kind === "file" && "path" in source ? source.path : "");
  const groups = frames instanceof Clip ? [...files.values()] : [items];
  const chosen = groups.flatMap((plans) => positionsIn(spans, plans.length).map((position) => plans[position]));
  if (chosen.length === 0) throw new InputError(`${name}: there is no such frame; the last is ${items.length - 1}`);
  return new Clip(chosen);
}

async function openScenes(command: Command, name: string, [first, last]: Span): Promise<Frames> {
  const parts: Frames[] = [];
  for (let scene = first; scene <= last; scene++) {
    parts.push(await openPlainly(command, isNumbered(name) ? fillNumber(name, scene) : `${name}.${scene}`));
  }
  return concatenate(parts);
}

async function openList(command: Command, name: string, depth: number): Promise<Frames> {
  const { nesting } = command.run.limits, parts: Frames[] = [];
  if (depth >= nesting) throw new LimitError(`${name}: lists are nested deeper than the limit of ${nesting}`);
  guardOf(command.run).reads([name.slice(1)]);
  for (const listed of await (await import("../parse/name_lists.ts")).namesIn(name)) {
    parts.push(await openName(command, listed, depth + 1));
  }
  return concatenate(parts);
}

/** Images cropped to a geometry with an offset, or resized to one without. */
export function withGeometry(command: Command, frames: Frames, geometry: string): Promise<Frames> {
  const option = parseGeometry(geometry).x === undefined ? "-resize" : "-crop";
  return command.applyTo(frames, [option, geometry], { gravity: undefined });
}

async function openEnumeration({ run }: Command, path: string): Promise<Frames> {
  guardOf(run).reads([path]);
  const text = await (await import("./text_files.ts")).textOf(`@${path}`);
  try {
    const frames = (await import("../parse/enumeration.ts")).readEnumeration(text, run.limits);
    return toFrames(frames.map((frame) => ({ ...frame, meta: { ...frame.meta, name: path } })));
  } catch (error) {
    throw blame(error, path);
  }
}

/** `depth` counts the lists and scripts that the name came through. */
async function openName(command: Command, name: string, depth: number): Promise<Frames> {
  const found = name !== "-" && statIfThere(name);
  if (found ? found.isFile && /\.txt$/i.test(name) : /^txt:/i.test(name)) {
    return await openEnumeration(command, found ? name : name.slice("txt:".length) || "-");
  }
  if (found) return await openPlainly(command, name);
  if (name.startsWith("@")) return await openList(command, name, depth);
  if (/^(\w+:)?\|/.test(name)) {
    return (await import("./pipes.ts")).readFromCommand(command, name, readSettings(command), depth > 0);
  }
  if (/^inline:/i.test(name)) {
    return await (await import("./pipes.ts")).readInline(command, name.slice("inline:".length), readSettings(command));
  }
  const [, base, modifier] = /^(?!label:|caption:)(.+)\[([-+\d,x%!<>^@. ]+)\]$/is.exec(name) ?? [];
  if (base !== undefined && /^[-\d, ]+$/.test(modifier)) {
    const spans = readSpans(modifier);
    if (!isNumbered(base) || statIfThere(base)) {
      const { byNumber } = command;
      command.byNumber = true;
      const all = await openName(command, base, depth).finally(() => command.byNumber = byNumber);
      return await select(command, all, spans, name);
    }
    return concatenate(await Array.fromAsync(spans, (span) => openScenes(command, base, span)));
  }
  if (base !== undefined) return await withGeometry(command, await openName(command, base, depth), modifier);
  const [, kind, argument] = MADE.exec(name) ?? [];
  command.hasMadeImages ||= kind !== undefined;
  if (kind) return await (await import("./made.ts")).makeImages(command, kind.toLowerCase(), argument);
  if (/^(https?|ftp):\/\//i.test(name)) throw new UsageError(`${name}: marey fetches no URL; download it first`);
  if (/^(magick:\w+|rose:|logo:|wizard:|granite:|netscape:)$/i.test(name)) {
    throw new UsageError(`${name} is one of ImageMagick's own pictures, which marey does not carry; try 'demo:[0]'`);
  }
  if (/^(\w+:)?fd:0$|^\w{2,}:$/.test(name) && name !== "demo:") name = `${name.replace(/fd:0$/, "")}-`;
  const { scenes } = command.settings;
  return await (scenes && name !== "-" ? openScenes(command, name, scenes) : openPlainly(command, name));
}

/** The images that a name stands for, labelled as the settings say. `indirect` is for a name from a script. */
export async function readImages(command: Command, name: string, indirect = false): Promise<Frames> {
  let frames = await openName(command, name, indirect ? 1 : 0);
  if (command.run instanceof CommandRun) command.run.expect(frames);
  const { delay, dispose, loop, page, density, units, label, comment, verbose } = command.settings;
  if ((delay ?? dispose ?? loop ?? page ?? density ?? units ?? label ?? comment) !== undefined) {
    frames = await (await import("../parse/labels.ts")).labelAsRead(command, frames);
  }
  if (verbose && command.announces) await (await import("../describe/describe.ts")).announce(command, frames);
  return frames;
}
