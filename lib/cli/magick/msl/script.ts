// Checks a script as a whole, then runs it.
import { FormatError, MareyError } from "../../../core/errors.ts";
import { didYouMean } from "../../../core/suggest.ts";
import type { XmlElement } from "../../../host/xml.ts";
import { applySettings, ELEMENTS, read } from "./elements.ts";
import type { Attributes } from "./operators.ts";
import type { Stage } from "./stage.ts";

const CONTAINERS = ["msl", "group", "image"];

function located(error: unknown, path: string, { name, line }: XmlElement): unknown {
  if (error instanceof MareyError) error.message = `${path}:${line}: <${name}>: ${error.message}`;
  return error;
}

/** Refuses unknown elements and attributes, so that a mistake late in a script does not leave its work half done. */
export function checkScript(element: XmlElement, path: string): void {
  const name = element.name.toLowerCase(), known = [...CONTAINERS, ...Object.keys(ELEMENTS)];
  const fail = (message: string): never => {
    throw located(new FormatError(message), path, element);
  };
  if (!known.includes(name)) fail(`there is no such element${didYouMean(name, known)}`);
  const allowed = ELEMENTS[name]?.attributes?.split(" ");
  for (const attribute of Object.keys(element.attributes)) {
    if (allowed?.includes(attribute.toLowerCase()) === false) {
      fail(`it has no attribute ${attribute}${didYouMean(attribute, allowed)}`);
    }
  }
  for (const child of element.children) checkScript(child, path);
}

async function attributesOf(stage: Stage, { attributes }: XmlElement): Promise<Attributes> {
  const entries: [string, string][] = [];
  for (const [typed, value] of Object.entries(attributes)) {
    const name = typed.toLowerCase();
    // A file's name keeps its backslashes, and its `%d` for the number of a frame.
    const text = name === "filename"
      ? value.replace(/%%|\\|%(?!\[)/g, (mark) => mark === "%%" ? mark : `\\${mark}`)
      : value;
    entries.push([name, await stage.expand(text)]);
  }
  return Object.fromEntries(entries);
}

/** Runs an element and those inside it. In a group, the last `<image>` stays the current one after its end. */
export async function runElement(stage: Stage, element: XmlElement, path: string, inGroup = false): Promise<void> {
  const name = element.name.toLowerCase();
  const whole = async (): Promise<void> => {
    try {
      const given = await attributesOf(stage, element), { color, ...settings } = given;
      if (name === "image") await applySettings(stage, settings);
      if (name === "image" && color !== undefined) await read(stage, `xc:${color}`);
      await ELEMENTS[name]?.run(stage, given, element.text);
    } catch (error) {
      throw located(error, path, element);
    }
    for (const child of element.children) await runElement(stage, child, path, name === "group");
  };
  await (name === "image" ? stage.inNewImage(inGroup, whole) : whole());
}
