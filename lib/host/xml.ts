import type * as Saxes from "npm:saxes@6.0.0";
import { FormatError, LimitError, MareyError, messageOf } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import { importPackage } from "./runtime.ts";

/** An element of an XML document. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlElement[];
  /** The text directly inside it. */
  text: string;
  /** The line on which its start tag ends, from 1. */
  readonly line: number;
}

/** The root of a document. The parser expands only XML's own five entities, so nothing is fetched or blown up. */
export async function parseXml(text: string, { nesting }: Pick<Limits, "nesting">): Promise<XmlElement> {
  const { SaxesParser }: typeof Saxes = await importPackage("npm:saxes@6.0.0");
  const parser = new SaxesParser(),
    open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "", line: 0 }];
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > nesting) throw new LimitError(`its elements are nested deeper than the limit of ${nesting}`);
    const element = { name, attributes, children: [], text: "", line: parser.line };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  for (const event of ["text", "cdata"] as const) parser.on(event, (part) => open.at(-1)!.text += part);
  try {
    parser.write(text).close();
  } catch (error) {
    throw error instanceof MareyError ? error : new FormatError(`its XML is not well formed, at ${messageOf(error)}`);
  }
  return open[0].children[0];
}

/** A text as it is written in an element or an attribute. Characters that XML cannot hold become U+FFFD. */
export function escapeXml(text: string): string {
  return text.toWellFormed().replace(/[&<>"\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`)
    .replace(/[^ -\ufffd]/g, "\ufffd");
}

/** An element's attributes as they are written. */
export function xmlAttributes(attributes: Readonly<Record<string, string | number | undefined>>): string {
  return Object.entries(attributes)
    .flatMap(([name, value]) => value === undefined ? [] : `${name}="${escapeXml(String(value))}"`).join(" ");
}
