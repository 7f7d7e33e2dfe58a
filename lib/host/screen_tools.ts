// Where there is no X server to ask, the system's own program takes the picture.
import { InputError, ToolError } from "../core/errors.ts";
import { cleanUpLater, removeQuietly } from "./cleanup.ts";
import { attempt, statIfThere } from "./files.ts";
import { joinPath } from "./paths.ts";
import { MissingProgram, runProgram } from "./process.ts";
import { system } from "./system.ts";
import type { Aim } from "./x11/camera.ts";

/** A system whose screen is not X's. */
export type ScreenSystem = "macOS" | "Windows" | "Wayland";

type Words = readonly [program: string, ...words: string[]];

/** The path is read from stdin, so that it is no part of the script. */
const WINDOWS_SCRIPT = [
  "[Console]::InputEncoding = [Text.Encoding]::UTF8",
  "Add-Type -AssemblyName System.Windows.Forms, System.Drawing",
  "$all = [Windows.Forms.SystemInformation]::VirtualScreen",
  "$picture = New-Object Drawing.Bitmap $all.Width, $all.Height",
  "[Drawing.Graphics]::FromImage($picture).CopyFromScreen($all.Location, [Drawing.Point]::Empty, $all.Size)",
  "$picture.Save([Console]::In.ReadToEnd(), [Drawing.Imaging.ImageFormat]::Png)",
].join("; ");

async function waylandArea({ signal }: Aim): Promise<string> {
  return new TextDecoder().decode(await runProgram("slurp", [], { signal })).trim();
}

/** The commands that might write the picture, in the order to try them. */
function commandsFor(desktop: ScreenSystem, aim: Aim, path: string): (() => Words | Promise<Words>)[] {
  const { window } = aim, picks = window === "", whole = window.toLowerCase() === "root";
  if (desktop === "macOS" && (picks || whole || /^\d+$/.test(window))) {
    const what = picks ? ["-i", "-o"] : whole ? [] : ["-o", `-l${window}`];
    return [() => ["screencapture", ...aim.bell ? [] : ["-x"], ...what, path]];
  }
  if (desktop === "Windows" && whole) return [() => ["powershell", "-NoProfile", "-Command", WINDOWS_SCRIPT]];
  if (desktop === "Wayland") {
    return [
      async () => ["grim", ...picks ? ["-g", await waylandArea(aim)] : [], path],
      () => ["spectacle", "--background", "--nonotify", picks ? "--region" : "--fullscreen", "--output", path],
      () => ["gnome-screenshot", ...picks ? ["--area"] : [], "--file", path],
    ];
  }
  const able = desktop === "macOS" ? "root, a window's number or what you pick" : "only root";
  throw new ToolError(`on ${desktop} marey captures ${able}; for a window of an X server, give -display`);
}

/** A PNG of the screen, or of what the user picks. */
export async function captureWithTool(desktop: ScreenSystem, aim: Aim): Promise<Uint8Array> {
  const folder = system.makeTempDirSync({ prefix: "marey-" }), path = joinPath(folder, "screen.png");
  using _ = cleanUpLater(() => removeQuietly(folder));
  const input = desktop === "Windows" ? new TextEncoder().encode(path) : undefined, failures: ToolError[] = [];
  for (const command of commandsFor(desktop, aim, path)) {
    try {
      const [program, ...words] = await command();
      await runProgram(program, words, { input, signal: aim.signal });
      if (!statIfThere(path)) throw new InputError("the capture was cancelled");
      return attempt("read", path, () => system.readFileSync(path));
    } catch (error) {
      // One that is installed may still be made for another desktop.
      if (!(error instanceof ToolError)) throw error;
      failures.push(error);
    }
  }
  throw failures.find((failure) => !(failure instanceof MissingProgram)) ??
    (desktop !== "Wayland" ? failures[0] : new ToolError(
      "on Wayland the screen is captured by grim (with slurp, to pick), spectacle or gnome-screenshot; install one",
    ));
}
