// From what a user typed to the files that it means.
import type { Codec } from "../../core/codec.ts";
import { FileError } from "../../core/errors.ts";
import type { OutsideFormat } from "../../host/delegates/formats.ts";
import { missingFile, statIfThere } from "../../host/files.ts";
import { expandGlob, isGlob, listFolder } from "../../host/glob.ts";
import { isNumbered, numberedMatcher } from "../../host/numbering.ts";
import { compareNaturally, inNaturalOrder, joinPath, splitPath } from "../../host/paths.ts";
import { manifestIn } from "../../layers/manifest.ts";
import { codecNamed, formatSuffix, isReadable, isVideo, splitPrefix } from "../formats.ts";
import { generationOf } from "../guard/mark.ts";

/** A file to read, or `-` for stdin, with the format that its prefix named. */
export interface NamedFile {
  readonly path: string;
  readonly format?: string;
  /** Whether a folder or a pattern gave it. */
  readonly found?: boolean;
}

const RECORDINGS: readonly string[] = ["avi", "ser"];
const OUTSIDE_PHOTOS: readonly string[] = ["dng", "heic", "avif", "webp", "jxl", "jp2", "exr", "hdr", "dpx", "qoi"];

/** Of what a folder holds, only the lowest rank is read: photos, else recordings, else drawings and documents. */
function rankOf(codec: OutsideFormat): number {
  if (isVideo(codec) || RECORDINGS.includes(codec.name)) return 1;
  const layered = codec.home === "marey:layers";
  return layered || (codec.reader && !OUTSIDE_PHOTOS.includes(codec.name)) ? 2 : 0;
}

/** A picture of a video lies beside it, and must not hide it. Stray documents count only if they are more. */
function withTheirSources([best, ...others]: readonly string[][], hasRecordings: boolean): string[] {
  const [next] = others;
  if (!next || !(hasRecordings || next.length > best.length)) return best;
  return best.every(generationOf) && !next.every(generationOf) ? [...best, ...next] : best;
}

function picturesIn(folder: string, codecs: readonly Codec[], seesPastResults: boolean): string[] {
  const readers = codecs.filter(isReadable), ranks: string[][] = [[], [], []];
  for (const { name, isDirectory } of listFolder(folder)) {
    const codec = isDirectory || name.startsWith(".") ? undefined : codecNamed(readers, formatSuffix(name));
    if (codec) ranks[rankOf(codec)].push(name);
  }
  const present = ranks.filter((names) => names.length > 0)
    .map((names) => inNaturalOrder(names).map((name) => joinPath(folder, name)));
  if (present.length === 0) throw new FileError(`${folder}: the folder holds no pictures`);
  return seesPastResults ? withTheirSources(present, ranks[0].length > 0 && ranks[1].length > 0) : present[0];
}

/** The files that a name such as `frame-%03d.png` can give, by their numbers. */
function numberedFiles(path: string): string[] {
  const { folder } = splitPath(path), matcher = numberedMatcher(path);
  const names = listFolder(folder).map(({ name }) => name).filter((name) => matcher.test(name));
  return inNaturalOrder(names).map((name) => folder + name);
}

function nothingNamed(path: string): FileError {
  if (!isGlob(path)) return missingFile(path);
  // Cameras write `.JPG`, and people type `.jpg`.
  const { folder, stem, ending } = splitPath(path);
  const other = [ending.toUpperCase(), ending.toLowerCase()].map((cased) => folder + stem + cased)
    .find((pattern) => expandGlob(pattern).length > 0);
  return new FileError(`no file matches ${path}${other ? `; did you mean ${other}?` : ""}`);
}

/**
 * The files that a name, a folder or a pattern stands for. A file that exists wins over any other reading.
 * `seesPastResults` is for a caller that sifts out earlier results afterwards.
 */
export function filesNamed(
  name: string,
  codecs: readonly Codec[],
  warn: (message: string) => void,
  seesPastResults = false,
): NamedFile[] {
  const { format, path } = name !== "-" && statIfThere(name)
    ? { format: undefined, path: name }
    : splitPrefix(codecs, name);
  if (path === "-") return [{ path, format }];
  const existing = statIfThere(path);
  if (existing?.isDirectory && (format === "layers" || manifestIn(path))) return [{ path, format: "layers" }];
  if (existing?.isDirectory) {
    return picturesIn(path, codecs, seesPastResults).map((path) => ({ path, format, found: true }));
  }
  if (existing) return [{ path, format }];
  const matches = isGlob(path) ? expandGlob(path) : isNumbered(path) ? numberedFiles(path) : [];
  if (matches.length === 0) throw nothingNamed(path);
  const early = matches.findIndex((match, i) => i > 0 && compareNaturally(matches[i - 1], match) > 0);
  if (early > 0) {
    warn(`${matches[early - 1]} comes before ${matches[early]}; --sort natural would order them by number`);
  }
  return matches.map((path) => ({ path, format, found: true }));
}
