// The font files in the system's usual folders.
import { readExactly } from "../../../core/bytes.ts";
import { fileSource } from "../../../host/files.ts";
import { joinPath } from "../../../host/paths.ts";
import { system } from "../../../host/system.ts";

/** Levels of folders to search, which also ends a loop of links. */
const DEEPEST = 6;

function variable(name: string): string | undefined {
  return system.permissions.querySync?.({ name: "env", variable: name }).state === "granted"
    ? system.env.get(name)
    : undefined;
}

function fontFolders(): string[] {
  const under = (name: string, ...folders: string[]): string[] =>
    folders.flatMap((folder) => variable(name) ? [joinPath(variable(name)!, folder)] : []);
  const own = variable("MAREY_FONTS")?.split(system.build.os === "windows" ? ";" : ":");
  if (own) return own.filter(Boolean);
  if (system.build.os === "windows") {
    return [...under("LOCALAPPDATA", "Microsoft/Windows/Fonts"), joinPath(variable("WINDIR") ?? "C:/Windows", "Fonts")];
  }
  return system.build.os === "darwin"
    ? [...under("HOME", "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"]
    : [...under("HOME", ".local/share/fonts", ".fonts"), "/usr/local/share/fonts", "/usr/share/fonts"];
}

function filesIn(folder: string, depth = 0): string[] {
  try {
    return [...system.readDirSync(folder)].map(({ name }) => joinPath(folder, name)).sort().flatMap((path) => {
      if (/\.(ttf|otf|ttc)$/i.test(path)) return [path];
      return depth < DEEPEST && !/\.[a-z]\w{1,3}$/i.test(path) ? filesIn(path, depth + 1) : [];
    });
  } catch {
    return [];
  }
}

/** The paths of the installed fonts, the user's first. */
export function fontFiles(): string[] {
  return fontFolders().flatMap((folder) => filesIn(folder));
}

/** What a font calls itself: family with style, full name, and PostScript name. Only its table of names is read. */
export function namesInFile(path: string): string[] {
  try {
    const source = fileSource(path), names = new Map<number, string>();
    const view = (offset: number, length: number): DataView =>
      new DataView(readExactly(source, offset, length).slice().buffer);
    const start = view(0, 4).getUint32(0) === 0x74746366 ? view(12, 4).getUint32(0) : 0;
    const directory = view(start + 12, 16 * view(start + 4, 2).getUint16(0));
    let entry = 0;
    while (directory.getUint32(entry) !== 0x6e616d65) entry += 16;
    const table = view(directory.getUint32(entry + 8), directory.getUint32(entry + 12));
    for (let i = 0, at = 6; i < table.getUint16(2); i++, at += 12) {
      const [platform, , language, id, length, offset] = [0, 2, 4, 6, 8, 10].map((field) =>
        table.getUint16(at + field)
      );
      if (id > 6 || (names.has(id) && language !== 0x409)) continue;
      const bytes = new Uint8Array(table.buffer, table.getUint16(4) + offset, length);
      names.set(id, new TextDecoder(platform === 1 ? "macintosh" : "utf-16be").decode(bytes));
    }
    return [names.get(4), names.get(6), names.has(1) && `${names.get(1)} ${names.get(2) ?? ""}`]
      .filter((name) => typeof name === "string");
  } catch {
    return [];
  }
}

/** The names of the installed fonts, in order, as `loadFont` takes them. */
export function installedFonts(): string[] {
  return [...new Set(fontFiles().flatMap((path) => namesInFile(path)[0]?.replaceAll(" ", "-") ?? []))].sort();
}
