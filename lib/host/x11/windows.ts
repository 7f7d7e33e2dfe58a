// Finding windows, and where they lie.
import { InputError } from "../../core/errors.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { didYouMean } from "../../core/suggest.ts";
import { type Connection, Refusal } from "./connection.ts";

const VIEWABLE = 2, INPUT_OUTPUT = 1, LATIN_1 = 31, ANY_TYPE = 0, MOST_TITLE_WORDS = 1024;

/** A window, with its inside in the screen's coordinates. */
export interface Window extends Rectangle {
  readonly id: number;
  readonly border: number;
  readonly visual: number;
  readonly colormap: number;
  /** Whether it and all its ancestors are mapped, and it has pixels. */
  readonly shows: boolean;
}

/** Windows come and go while they are being looked at. */
function unlessGone<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error) => error instanceof Refusal ? undefined : Promise.reject(error));
}

/** Looks a window up. */
export async function describe(x: Connection, id: number): Promise<Window | undefined> {
  const replies = await unlessGone(Promise.all([
    x.ask("GetGeometry", id),
    x.ask("GetWindowAttributes", id),
    x.ask("TranslateCoordinates", id, x.screen.root, 0, 0),
  ]));
  if (!replies) return undefined;
  const [{ width, height, borderWidth: border }, { visual, colormap, mapState, klass }, { destX, destY }] = replies;
  const shows = mapState === VIEWABLE && klass === INPUT_OUTPUT;
  return { id, x: destX, y: destY, width, height, border, visual, colormap, shows };
}

/** A window's rectangle with its border. */
export function outline({ x, y, width, height, border }: Window): Rectangle {
  return { x: x - border, y: y - border, width: width + 2 * border, height: height + 2 * border };
}

/** What two rectangles share, if anything. */
export function overlap(a: Rectangle, b: Rectangle): Rectangle | undefined {
  const x = Math.max(a.x, b.x), y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x, height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

async function childIds(x: Connection, id: number): Promise<number[]> {
  return (await unlessGone(x.ask("QueryTree", id)))?.children ?? [];
}

/** The children that show, from the bottom. */
export async function childrenOf(x: Connection, id: number): Promise<Window[]> {
  const children = await Promise.all((await childIds(x, id)).map((child) => describe(x, child)));
  return children.filter((child): child is Window => child?.shows === true);
}

/** A window's parent, that one's, and so on to the root. */
export async function ancestorsOf(x: Connection, id: number): Promise<Window[]> {
  const parentId = (await unlessGone(x.ask("QueryTree", id)))?.parent, parent = parentId && await describe(x, parentId);
  return parent ? [parent, ...await ancestorsOf(x, parent.id)] : [];
}

/** A window and all below it, level by level, and in each from the top. */
async function familyOf(x: Connection, id: number): Promise<number[]> {
  const family: number[] = [];
  for (let level = [id]; level.length > 0;) {
    family.push(...level);
    level = (await Promise.all(level.map((parent) => childIds(x, parent)))).flatMap((ids) => ids.reverse());
  }
  return family;
}

/** A property of each window, as text, where it has one. */
async function propertyOf(x: Connection, ids: readonly number[], name: string): Promise<(string | undefined)[]> {
  const atom = await x.ask("InternAtom", false, name);
  return await Promise.all(ids.map(async (id) => {
    const reply = await unlessGone(x.ask("GetProperty", 0, id, atom, ANY_TYPE, 0, MOST_TITLE_WORDS));
    if (!reply?.type) return undefined;
    const text = new TextDecoder().decode(reply.data);
    // Many programs put UTF-8 where Latin-1 belongs.
    return reply.type === LATIN_1 && text.includes("\ufffd") ? new TextDecoder("latin1").decode(reply.data) : text;
  }));
}

/** The program's own window within a window manager's frame, which marks it with `WM_STATE`. */
export async function clientOf(x: Connection, frame: number): Promise<number> {
  const family = await familyOf(x, frame), states = await propertyOf(x, family, "WM_STATE");
  return family.find((_, at) => states[at] !== undefined) ?? frame;
}

/** The window that `root`, an id or a title stands for. Of several with one title, one that shows is taken. */
export async function findWindow(x: Connection, name: string): Promise<number> {
  if (name.toLowerCase() === "root") return x.screen.root;
  const id = /^(0x[\da-f]{1,8}|\d{1,9})$/i.test(name) ? Number(name) : undefined;
  if (id && await describe(x, id)) return id;
  const family = await familyOf(x, x.screen.root);
  const [modern, classic] = await Promise.all(["_NET_WM_NAME", "WM_NAME"].map((title) => propertyOf(x, family, title)));
  const named = family.filter((_, at) => modern[at] === name || classic[at] === name);
  const windows = await Promise.all(named.map((id) => describe(x, id)));
  if (named.length > 0) return windows.find((window) => window?.shows)?.id ?? named[0];
  const hint = didYouMean(name, [...modern, ...classic].filter((title) => title !== undefined));
  throw new InputError(`there is no window with the ${id === undefined ? "title" : "id or title"} "${name}"${hint}`);
}
