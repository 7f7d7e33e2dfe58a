// Gives a finished video the sound of the recording that it was made of.
import { Child } from "../process.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, fileInput, tidyFault } from "./ffmpeg.ts";

/** A stretch of a video file's sound, in seconds from its start. */
export interface Sound {
  readonly path: string;
  readonly from: number;
  readonly to: number;
}

/** Sound is encoded anew, since a copy can be cut only between its packets, and not every container takes every kind. */
const AAC = ["-c:a", "aac", "-b:a", "192k"];
const ENCODERS: Readonly<Record<string, readonly string[]>> = {
  mp4: AAC,
  mov: AAC,
  matroska: AAC,
  webm: ["-c:a", "libopus", "-b:a", "160k"],
  avi: ["-c:a", "pcm_s16le"],
};
/** Sound that starts late or has gaps gets silence there. Opus knows only the usual layouts of channels. */
const FILTERS = "aresample=async=1:first_pts=0,aformat=channel_layouts=mono|stereo|5.1|7.1";

/** Whether a container, by ffmpeg's name for it, is given sound. */
export function takesSound(container: string): boolean {
  return Object.hasOwn(ENCODERS, container);
}

/** Copies a silent video's file to another, with the first track of a recording's sound, if that has any. */
export async function addSound(
  container: string,
  silent: string,
  { path, from, to }: Sound,
  output: string,
): Promise<void> {
  const args = [
    ffmpegPreamble("error"),
    fileInput(silent),
    [...from > 0 ? ["-ss", from.toFixed(6)] : [], "-t", (to - from).toFixed(6), ...fileInput(path)],
    ["-map", "0:v", "-map", "1:a:0?", "-c:v", "copy", "-af", FILTERS, ...ENCODERS[container]],
    container === "mp4" || container === "mov" ? ["-movflags", "+faststart"] : [],
    ["-map_metadata", "-1", "-map_chapters", "-1", "-fflags", "+bitexact", "-f", container, "-y", `file:${output}`],
  ].flat();
  await using child = new Child("ffmpeg", args, { advice: FFMPEG_ADVICE });
  await child.succeeded((line) => `cannot add the sound of ${path}: ${tidyFault(line)}`);
}
