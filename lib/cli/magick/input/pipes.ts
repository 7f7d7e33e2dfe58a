// Inputs that are no files: `|command`, which also takes output, and `inline:`.
import { fromBase64 } from "../../../core/byte_text.ts";
import type { ReadSettings } from "../../../core/codec.ts";
import { FormatError, ToolError, UsageError } from "../../../core/errors.ts";
import { Frames, oneShot } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { system } from "../../../host/system.ts";
import { readTextFile } from "../../../host/text.ts";
import { codecsWith } from "../../../pipeline/formats.ts";
import { plansOfPipe } from "../../../pipeline/open/pipes.ts";
import { framesOfBytes } from "../../../pipeline/open/probe.ts";
import { Child, shellCommand } from "../../../host/process.ts";
import { flagValues } from "../../../pipeline/command/flags.ts";
import type { Command } from "../options/option.ts";
import { COMMAND_FLAGS } from "../parse/double_dash.ts";
import { streamAs } from "../output/writing.ts";

/** The format and the command line of a name, which must have been typed as an argument of its own. */
function permitted({ script }: Command, name: string, indirect: boolean): { format?: string; line: string } {
  const [, format, line] = /^(?:(\w+):)?\|(.*)$/s.exec(name)!;
  if (indirect) throw new UsageError(`${name}: a name from a list or a script runs no command`);
  if (!flagValues(script.given, { allowPipes: COMMAND_FLAGS.allowPipes }).allowPipes) {
    throw new UsageError(`${name}: there is no such file; to run it as a command, add --allow-pipes`);
  }
  return { format: format?.toLowerCase(), line };
}

/** The images that a command writes to its stdout, each as soon as it has come. */
export function readFromCommand(command: Command, name: string, settings: ReadSettings, indirect: boolean): Frames {
  const { format, line } = permitted(command, name, indirect), codecs = codecsWith(command.script.catalogue);
  return new Frames(oneShot(async function* (run): AsyncGenerator<FramePlan> {
    const { program, args, windowsRawArguments } = shellCommand(line);
    await using child = new Child(program, args, { signal: run.signal, windowsRawArguments });
    const succeeded = (): Promise<void> =>
      child.succeeded().catch((error) => {
        throw error instanceof ToolError ? new ToolError(`${name}: ${error.message}`) : error;
      });
    // Its own complaint says more than that its output is empty.
    if ((await child.output.peek(1)).length === 0) await succeeded();
    yield* plansOfPipe({ run, codecs, settings }, child.output, name, format);
    await succeeded();
  }));
}

/** Writes images to a command's stdin. */
export async function writeToCommand(command: Command, frames: Frames, name: string): Promise<void> {
  const { format, line } = permitted(command, name, false), { signal } = command.run;
  const { program, ...start } = shellCommand(line);
  const child = new system.Command(program, { ...start, stdin: "piped", signal }).spawn();
  const input = child.stdin.getWriter();
  try {
    await streamAs(command, frames, format ? `${format}:-` : "-", { write: (bytes) => input.write(bytes) });
  } catch (error) {
    if (!(error instanceof system.errors.BrokenPipe)) throw error;
  } finally {
    await input.close().catch(() => {});
    await child.status;
  }
  const { success, code } = await child.status;
  if (!success) throw new ToolError(`${name}: the command failed with exit code ${code}`);
}

/** The images of a `data:` address, or of a file that holds one. */
export function readInline({ run, script }: Command, argument: string, settings: ReadSettings): Promise<Frames> {
  const text = argument.startsWith("data:") ? argument : readTextFile(argument);
  const [, digits] = /^[^,]*,([\sA-Za-z0-9+/]*)[=\s]*$/.exec(text) ?? [];
  if (digits === undefined || digits.replace(/\s/g, "").length % 4 === 1) {
    throw new FormatError("inline: expected data such as data:image/png;base64,iVBOR…");
  }
  return framesOfBytes(
    { run, codecs: codecsWith(script.catalogue), settings },
    fromBase64(digits),
    "inline:",
  );
}
