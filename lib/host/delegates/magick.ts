// ImageMagick as a helper. It is given pictures on stdin under a stated format, so it never interprets a file name.
import { readUpTo } from "../../core/bytes.ts";
import { explainPermission, messageOf } from "../../core/errors.ts";
import { fileSource, statIfThere } from "../files.ts";
import { joinPath } from "../paths.ts";
import { MissingProgram, runProgram } from "../process.ts";
import { system } from "../system.ts";
import { temporaryFile } from "../temporary.ts";

/** The formats whose samples are linear light. They look dark unless they are converted. */
export const LINEAR_FORMATS: readonly string[] = ["exr", "hdr"];

/** The launchers of `marey shims` bear ImageMagick's names; running one would start marey again, without end. */
function isShim(path: string): boolean {
  return new TextDecoder().decode(readUpTo(fileSource(path), 0, 4096)).includes("marey-shim");
}

/** The first real ImageMagick in these folders. On Windows, `convert` is a disk tool. */
export function findMagick(searchPath: string): string | undefined {
  const windows = system.build.os === "windows", folders = searchPath.split(windows ? ";" : ":").filter(Boolean);
  return folders
    .flatMap((folder) => (windows ? ["magick.exe"] : ["magick", "convert"]).map((name) => joinPath(folder, name)))
    .find((path) => {
      const found = statIfThere(path);
      return found?.isFile && (windows || (found.mode! & 0o111) !== 0) && !isShim(path);
    });
}

/** A complaint without the program's name, its temporary file and the place in its source. */
function tidy(line: string): string {
  if (line.includes("no images defined")) return "";
  return line.replace(/^\S+: /, "").replace(/ @ \w+\/.*/, "").replace(/ `[^']*(magick-\S+|:-)'/, "");
}

/** What its decoders say of damage. Odd tags, profiles and bytes between a JPEG's segments leave the pixels whole. */
const DAMAGE =
  /premature|corrupt(?!.*extraneous bytes| ?image ?profile)|unexpected ?end|insufficient ?image|not enough|truncated(?! during reading)|bad (code|huffman)|(line )?length mismatch|invalid code|\*{4} Error/i;

/** Some readers of ImageMagick 7, as that of PGX, ask for the size of their input, so they need a file. */
const TAKES_PIPE_FOR_EMPTY = /insufficient image data in file `-'/;
const STDIN = /^\w+:-(\[\d+\])?$/;

/** Runs ImageMagick on some bytes. `purpose` completes "… needs ImageMagick". */
export async function runMagick(
  purpose: string,
  args: readonly string[],
  input: Uint8Array,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  try {
    const program = findMagick(system.env.get("PATH") ?? "");
    if (!program) throw new MissingProgram(`${purpose} needs ImageMagick, which is not installed`);
    const options = { tidy, signal, tellsOfDamage: (line: string): boolean => DAMAGE.test(line) };
    return await runProgram(program, args, { ...options, input }).catch(async (error) => {
      if (!TAKES_PIPE_FOR_EMPTY.test(messageOf(error))) throw error;
      using file = temporaryFile(input);
      const at = args.findIndex((word) => STDIN.test(word));
      return await runProgram(program, args.with(at, args[at].replace(":-", () => `:${file.path}`)), options);
    });
  } catch (error) {
    throw explainPermission(error);
  }
}
