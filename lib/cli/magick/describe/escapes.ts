// The `%` escapes of `-format`, `-label` and their like. What one is replaced by is never looked at again.
import { UsageError } from "../../../core/errors.ts";
import { headerFact, LETTERS, propertiesOf, type Subject } from "./facts.ts";

const ENTITIES: Readonly<Record<string, string>> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };
const BACKSLASHED: Readonly<Record<string, string>> = { "n": "\n", "r": "\r", "\n": "", "": "\\" };

/** The position of the bracket that closes the one at `open`; -1 if none does. */
function closingBracket(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === "[") depth++;
    if (text[at] === "]" && --depth === 0) return at;
  }
  return -1;
}

/** The properties whose names match a pattern such as `exif:*`, a line each. */
function matching(pattern: string, properties: ReadonlyMap<string, string>): string {
  const wanted = new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "i");
  return [...properties].filter(([name]) => wanted.test(name)).map(([name, value]) => `${name}=${value}\n`).join("");
}

async function property(name: string, subject: Subject): Promise<string | undefined> {
  const properties = await propertiesOf(subject.image.header, /^exif:|\*/i.test(name)), wanted = name.toLowerCase();
  if (name.includes("*")) return matching(name, properties);
  const { defines } = subject.settings, own = [...properties].find(([key]) => key.toLowerCase() === wanted);
  return own?.[1] ?? (Object.hasOwn(defines, wanted) ? defines[wanted] : undefined);
}

async function builtIn(name: string, subject: Subject): Promise<string | undefined> {
  return headerFact(name, subject) ?? await (await import("./pixel_facts.ts")).pixelFact(name, subject);
}

async function named(name: string, subject: Subject): Promise<string | undefined> {
  const [, kind, expression] = /^(fx|pixel|hex):(.*)$/is.exec(name) ?? [];
  if (kind) return await (await import("./expressions.ts")).valueOf(kind.toLowerCase(), expression, subject);
  if (Object.hasOwn(LETTERS, name)) return await builtIn(LETTERS[name], subject);
  return await property(name, subject) ?? await builtIn(name.toLowerCase(), subject);
}

/** A text with its escapes, backslashes and entities filled in. An escape that means nothing is left out. */
export async function expandEscapes(text: string, subject: Subject): Promise<string> {
  // A single letter after a digit, as in 100%x50%, is no escape.
  const special = /\\(.?)|&(?:lt|gt|amp);|%%|%\[|(?<!\d)%[a-z@#]/gis;
  let result = "", done = 0;
  for (let found; (found = special.exec(text));) {
    const [token, backslashed] = found, end = token === "%[" ? closingBracket(text, found.index + 1) : undefined;
    if (end === -1) throw new UsageError(`expected a ] to close "${text.slice(found.index, found.index + 40)}"`);
    result += text.slice(done, found.index);
    done = special.lastIndex = end === undefined ? special.lastIndex : end + 1;
    if (backslashed !== undefined) result += BACKSLASHED[backslashed] ?? backslashed;
    else if (token[0] === "&") result += ENTITIES[token.toLowerCase()];
    else if (token === "%%") result += "%";
    else {
      const value = await named(end === undefined ? token[1] : text.slice(found.index + 2, end), subject);
      if (value === undefined) subject.run.warn(`the image has no property ${text.slice(found.index, done)}`);
      result += value ?? "";
    }
  }
  return result + text.slice(done);
}
