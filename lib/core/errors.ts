/** The base of every error that marey raises on purpose. Its message is fit to show to a user. */
export class MareyError extends Error {
  /** The class's name, which survives the way from a worker. */
  override name = "MareyError";
  /** The file or frame at fault, where there is one. */
  subject?: string;
}

/** An option or argument is wrong. The command line exits with 2. */
export class UsageError extends MareyError {
  /** The class's name. */
  override name = "UsageError";
}

/** A file is damaged, cut off, or in no format that can be read or written. */
export class FormatError extends MareyError {
  /** The class's name. */
  override name = "FormatError";
}

/** The frames do not fit together, or do not hold what the work needs. */
export class InputError extends MareyError {
  /** The class's name. */
  override name = "InputError";
}

/** A file or folder cannot be found, read or written. */
export class FileError extends MareyError {
  /** The class's name. */
  override name = "FileError";
}

/** An input is larger than a limit allows. */
export class LimitError extends MareyError {
  /** The class's name. */
  override name = "LimitError";
}

/** A plug-in cannot be loaded, or has failed. The message holds the plug-in's own stack. */
export class PluginError extends MareyError {
  /** The class's name. */
  override name = "PluginError";
}

/** An outside program, such as ffmpeg, is missing or has failed. */
export class ToolError extends MareyError {
  /** The class's name. */
  override name = "ToolError";
}

/** Deno was not given a permission. The message names the flag to add. */
export class PermissionError extends MareyError {
  /** The class's name. */
  override name = "PermissionError";
}

/** Puts the name of the file at fault in front of an error of ours, once. Other errors pass unchanged. */
export function blame(error: unknown, subject: string): unknown {
  if (error instanceof MareyError && error.subject === undefined) {
    error.subject = subject;
    error.message = `${subject}: ${error.message}`;
  }
  return error;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Turns Deno's refusal of a permission into a {@linkcode PermissionError}. Other errors pass unchanged. */
export function explainPermission(error: unknown): unknown {
  const refusal = /Requires (\w+ access[^\n]*?), (?:run again with|specify)[^\n]*?(--allow-[a-z]+)/;
  const found = error instanceof MareyError ? null : refusal.exec(messageOf(error));
  return found ? new PermissionError(`this needs ${found[1]}; add ${found[2]} to the deno command`) : error;
}

/** A file is sound, but uses a part of its format that the codec does not read. An outside program may. */
export class UnsupportedError extends FormatError {
  /** The class's name. */
  override name = "UnsupportedError";
}
