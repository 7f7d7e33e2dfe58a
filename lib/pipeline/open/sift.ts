// Which of the named files are no frames: sidecars, the other half of a pair, and the run's own outputs.
import { UsageError } from "../../core/errors.ts";
import { cameraRaw } from "../../host/delegates/formats.ts";
import { statIfThere } from "../../host/files.ts";
import { isNumbered, numberedMatcher } from "../../host/numbering.ts";
import { fileName, splitPath, suffixOf } from "../../host/paths.ts";
import type { NamedFile } from "./names.ts";

/** The files to leave out, each with the reason. */
export type LeftOut = Map<NamedFile, string>;

const SIDECAR = /^\._|^(\.DS_Store|Thumbs\.db|desktop\.ini)$|\.(xmp|aae|thm|pp3|dop|lrv|wav|json|txt|chrono)$/i;

/** What systems and editors put beside pictures, unless there is nothing else. */
export function sidecars(files: readonly NamedFile[]): LeftOut {
  const found = files.filter(({ path, format }) => !format && SIDECAR.test(fileName(path)));
  return new Map(found.length < files.length ? found.map((file) => [file, "it is no picture"]) : []);
}

function withoutEnding(path: string): string {
  const { folder, stem } = splitPath(path);
  return folder + stem;
}

/** Of a raw file and the picture that the camera made of it, the picture is used: it is quicker, and looks finished. */
export function rawHalves(files: readonly NamedFile[], warn: (message: string) => void): LeftOut {
  const developed = new Set(
    files.filter(({ path }) => /\.(jpe?g|heic|hif)$/i.test(path)).map(({ path }) => withoutEnding(path)),
  );
  const raws = files.filter(({ path }) =>
    cameraRaw.suffixes.includes(suffixOf(path)) && developed.has(withoutEnding(path))
  );
  const kind = files.some(({ path }) => /\.(heic|hif)$/i.test(path)) ? "HEIC" : "JPEG";
  if (raws.length > 0) {
    const { folder, ending } = splitPath(raws[0].path), pairs = raws.length === 1 ? "pair" : "pairs";
    warn(`of ${raws.length} raw + ${kind} ${pairs} the ${kind} is used; for the raw files, give "${folder}*${ending}"`);
  }
  return new Map(raws.map((file) => [file, `the ${kind} of its pair is used`]));
}

/** The same for every path to one file or folder. */
function identityOf(path: string): string | undefined {
  const found = path === "-" ? undefined : statIfThere(path || ".");
  if (!found || !(found.isFile || found.isDirectory)) return undefined;
  // The file numbers of Windows and of some network drives are too long to be exact here.
  return found.ino && Number.isSafeInteger(found.ino) ? `${found.dev}:${found.ino}` : Deno.realPathSync(path || ".");
}

function outputTest(output: string): ((path: string) => boolean) | undefined {
  const file = identityOf(output);
  if (file) return (path) => identityOf(path) === file;
  if (!isNumbered(output)) return undefined;
  const folder = identityOf(splitPath(output).folder), names = numberedMatcher(output);
  return (path) => names.test(fileName(path)) && identityOf(splitPath(path).folder) === folder;
}

/** The same for `IMG_0001.JPG` and `IMG_0002.JPG`. */
function seriesOf({ path }: NamedFile): string {
  return fileName(path).toLowerCase().replace(/\d+/g, "0");
}

/**
 * The files that an earlier run wrote and this one will replace. One that looks like a frame is refused instead:
 * it belongs to the others' series, or was named outright among files that form none (a shell expands patterns too).
 */
export function earlierOutputs(
  files: readonly NamedFile[],
  outputs: readonly string[],
  warn: (message: string) => void,
): LeftOut {
  const tests = outputs.flatMap((output) => outputTest(output) ?? []);
  const { clashing = [], others = [] } = Object.groupBy(
    files,
    ({ path }) => tests.some((test) => test(path)) ? "clashing" : "others",
  );
  if (clashing.length === 0) return new Map();
  const series = new Set(others.map(seriesOf)), formSeries = series.size <= others.length / 2;
  const frame = clashing.find((file) =>
    others.length === 0 || series.has(seriesOf(file)) || !(file.found || formSeries)
  );
  if (frame) throw new UsageError(`${frame.path} is an input, and the output would replace it; choose another name`);
  const more = clashing.length > 1 ? ` and ${clashing.length - 1} more are` : " is";
  warn(`${clashing[0].path}${more} this run's output, and left out of its inputs`);
  return new Map(clashing.map((file) => [file, "it is this run's output"]));
}
