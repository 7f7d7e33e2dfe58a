// What a video file holds besides its pictures, and copying that around new ones.
import { Child, runProgram } from "../process.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, isFault, tidyFault, VIDEO_ONLY } from "./ffmpeg.ts";

/** What ffmpeg says of a video file. */
export interface VideoSurvey {
  /** The line of its log that describes the stream of pictures. */
  readonly picture: string;
  /** The kind and codec of each other stream, such as `audio (aac)`, sorted. */
  readonly others: readonly string[];
  /** The numbers of the streams that ffmpeg writes anew from chapters and tags. */
  readonly derived: readonly number[];
  /** The names of the file's tags, in lower case. */
  readonly tags: readonly string[];
  /** The tags of the stream of pictures, such as its time code, each as `name=value`. */
  readonly pictureTags: readonly string[];
  /** When each frame shows, in seconds from the start of the file. */
  readonly times: readonly number[];
}

/** A packet with this flag is only there for later ones to be decoded. */
const DISCARDED = 4;

function inputOf(path: string): string[] {
  return [...VIDEO_ONLY, "-protocol_whitelist", "file", "-i", `file:${path}`];
}

/** Reads ffmpeg's list of packets, whose columns are stream, decoding time, showing time, duration, size and checksum. */
function timesOf(list: string): number[] {
  const [, ticks, perSecond] = /^#tb 0: (\d+)\/(\d+)/m.exec(list) ?? [];
  const packets = [...list.matchAll(/^0, *(\S+), *(\S+),.*?(?:F=0x(\w+).*)?$/gm)]
    .filter(([, , , flags = "0"]) => !(parseInt(flags, 16) & DISCARDED));
  // Some containers state only when a frame is decoded.
  const column = packets.every(([, , shown]) => Number.isSafeInteger(Number(shown))) ? 2 : 1;
  return packets.map((packet) => Number(packet[column]) * Number(ticks) / Number(perSecond)).sort((a, b) => a - b);
}

/** Those that describe the old encoding are left out. */
function tagsAfter(log: readonly string[], stream: string): string[] {
  const rest = log.slice(log.indexOf(stream) + 1),
    end = rest.findIndex((line) => /^ +(Stream (group )?#|Side data)/.test(line));
  const tags = rest.slice(0, end < 0 ? undefined : end).flatMap((line) => {
    const [, name, value] = /^ +(\S+) *: (.*)/.exec(line) ?? [];
    return name && !/^(encoder|vendor_id|rotate|duration|bps|number_of|_statistics)/i.test(name)
      ? `${name}=${value}`
      : [];
  });
  const [, language] = /#0:[^:(]*\((\w+)\)/.exec(stream) ?? [];
  return language ? [...tags, `language=${language}`] : tags;
}

/** The line of each stream, at its number. ffmpeg 9 lists those of a group first, such as a picture and its time code. */
function streamsOf(log: readonly string[]): string[] {
  const streams: string[] = [];
  for (const line of log) {
    const [, number] = /^ +Stream #0:(\d+)/.exec(line) ?? [];
    if (number) streams[Number(number)] ??= line;
  }
  return streams;
}

/** Lists a file's streams, tags and frames, without decoding them. */
export async function surveyVideo(path: string): Promise<VideoSurvey> {
  const lines: string[] = [],
    onLine = (line: string): boolean => (lines.push(line.replace(/^\[info\] /, "")), isFault(line));
  const args = [...ffmpegPreamble("info"), ...inputOf(path), "-map", "0:V:0", "-c", "copy", "-f", "framecrc", "pipe:1"];
  await using child = new Child("ffmpeg", args, { onLine, advice: FFMPEG_ADVICE });
  const list = await child.output.takeRest();
  await child.succeeded(tidyFault);
  const log = lines.slice(0, lines.findIndex((line) => /^(Output #|Stream mapping)/.test(line)));
  const streams = streamsOf(log);
  const picture = streams.find((line) => /: Video: (?!.*attached pic)/.test(line))!;
  const hasChapters = log.some((line) => /^ +Chapter #/.test(line));
  const isDerived = (line: string): boolean => hasChapters && /: Data: bin_data \(text/.test(line);
  const head = log.slice(0, log.findIndex((line) => /^ +Duration:/.test(line)));
  return {
    picture,
    others: streams.filter((line) => line !== picture && !isDerived(line)).map((line) => {
      const [, kind, codec] = /: (Video|Audio|Subtitle|Data|Attachment): (\w+)/.exec(line) ?? [, "unknown", "data"];
      return `${kind!.toLowerCase()} (${codec})`;
    }).sort(),
    derived: streams.flatMap((line, index) => isDerived(line) || /: Data: none \(tmcd/.test(line) ? index : []),
    tags: head.flatMap((line) => /^ {4}(\S+) *:/.exec(line)?.[1].toLowerCase() ?? []),
    pictureTags: tagsAfter(log, picture),
    times: timesOf(new TextDecoder().decode(list)),
  };
}

/** Writes a file of the pictures of one video and all else of another, which `survey` describes. */
export async function copyAround(
  pictures: string,
  original: string,
  target: string,
  { muxer, survey, keepsTags }: { muxer: string; survey: VideoSurvey; keepsTags: boolean },
): Promise<void> {
  // Without the second flag, only the tags that QuickTime has always had are written; with it, in a form fewer programs read.
  const layout = `+faststart${survey.tags.some((name) => name.includes(".")) ? "+use_metadata_tags" : ""}`;
  const args = [
    ffmpegPreamble("error"),
    ["-itsoffset", Math.max(0, survey.times[0]).toFixed(6), ...inputOf(pictures), ...inputOf(original)],
    ["-map", "0:v", "-map", "1", "-map", "-1:V:0", ...survey.derived.flatMap((index) => ["-map", `-1:${index}`])],
    ["-c", "copy", "-copy_unknown", "-map_chapters", "1", "-map_metadata:g", keepsTags ? "1:g" : "-1"],
    survey.pictureTags.filter((tag) => keepsTags || tag.startsWith("timecode=")).flatMap((
      tag,
    ) => ["-metadata:s:v:0", tag]),
    muxer === "mp4" || muxer === "mov" ? ["-movflags", layout] : [],
    ["-f", muxer, "-y", `file:${target}`],
  ].flat();
  await runProgram("ffmpeg", args, { tidy: tidyFault, advice: FFMPEG_ADVICE });
}
