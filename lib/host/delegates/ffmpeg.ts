// What every use of ffmpeg shares.

/** Arguments that go first. Each line of the log then carries its level. */
export function ffmpegPreamble(level: "info" | "error"): string[] {
  return ["-hide_banner", "-nostdin", "-nostats", "-loglevel", `level+${level}`];
}

/** What to tell a user who has no ffmpeg. */
export const FFMPEG_ADVICE = "video needs ffmpeg, which is not installed; install it and put it on the PATH";

/** Whether a line of the log reports a fault. Its cache of a pipe complains of a seek that it then does without. */
export function isFault(line: string): boolean {
  return /^(\[[^\]]* @ \w+\] )*\[(error|fatal|panic)\] (?!Inner protocol failed to seekback)/.test(line);
}

/** A line of the log without its tags, and without the name under which ffmpeg was given the input. */
export function tidyFault(line: string): string {
  return line.replace(/^(\[[^\]]*\] )+/, "").replace(/^(file|cache|pipe):.*: /, "");
}

/** Arguments that read stdin. Through its cache, ffmpeg can also seek there, as MP4 and its kin need. */
export function pipedInput(seeks: boolean): string[] {
  return seeks
    ? ["-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0"]
    : ["-protocol_whitelist", "pipe", "-i", "pipe:0"];
}
