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

/** Playlists and lists of pictures are left out, since they would have ffmpeg open other files. */
const CONTAINERS = "mov,matroska,avi,mpeg,mpegts,mpegvideo,m4v,flv,asf,ogg,mxf,yuv4mpegpipe,h264,hevc,dv,ivf,nut,rm";

/** Arguments that let the next input be a video, and nothing else. */
export const VIDEO_ONLY: readonly string[] = ["-format_whitelist", CONTAINERS];

/** Arguments that keep a file's own times, counted from its start, wherever reading begins. */
export const OWN_CLOCK: readonly string[] = ["-copyts", "-start_at_zero"];

/** Arguments that read a video file. With its prefix, no name is taken for an option, a protocol or a URL. */
export function fileInput(path: string): string[] {
  return [...VIDEO_ONLY, "-protocol_whitelist", "file", "-i", `file:${path}`];
}

/** Arguments that read stdin. Through its cache, ffmpeg can also seek there, as MP4 and its kin need. */
export function pipedInput(seeks: boolean): string[] {
  return seeks
    ? ["-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0"]
    : ["-protocol_whitelist", "pipe", "-i", "pipe:0"];
}
