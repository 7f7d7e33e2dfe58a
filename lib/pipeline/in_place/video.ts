// A video keeps its sound, subtitles, chapters and tags, which are copied around the new pictures.
import { readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { messageOf, ToolError } from "../../core/errors.ts";
import { copyAround, surveyVideo, type VideoSurvey } from "../../host/delegates/video_remux.ts";
import { pour, TAG_DEFINES } from "../../host/delegates/video_out.ts";
import { fileSource } from "../../host/files.ts";
import { createOutput } from "../../host/output.ts";
import { PipeReader } from "../../host/pipe.ts";
import { temporaryFile } from "../../host/temporary.ts";
import { type Edit, type Keeping, keeps, loss } from "./keeper.ts";

/** ffmpeg's names for each container, and for the codec that marey writes into it. */
const WRITTEN: Readonly<Record<string, readonly [muxer: string, codec: string]>> = {
  mp4: ["mp4", "h264"],
  mov: ["mov", "h264"],
  mkv: ["matroska", "h264"],
  webm: ["webm", "vp9"],
  avi: ["avi", "mpeg4"],
  mpeg: ["mpeg", "mpeg2video"],
  y4m: ["yuv4mpegpipe", "rawvideo"],
};
/** The tags in which a muxer describes itself. */
const MUXER_TAGS = /^(encoder|software|major_brand|minor_version|compatible_brands)$/i;
/** Boxes longer than this hold pictures or sound. */
const LONGEST_DESCRIPTION = 64 << 20;

/** Whether an MP4 or QuickTime file holds XMP, which ffmpeg neither lists nor copies. */
function holdsXmp(file: ByteSource): boolean {
  for (let at = 0, length; at + 16 <= file.size; at += length) {
    const head = readUpTo(file, at, 16), view = viewOf(head), text = new TextDecoder("latin1");
    length = view.getUint32(0) === 1 ? Number(view.getBigUint64(8)) : view.getUint32(0);
    if (length < 8) break;
    const isDescription = text.decode(head.subarray(4, 8)) !== "mdat" && length < LONGEST_DESCRIPTION;
    if (isDescription && text.decode(readUpTo(file, at, length)).includes("<x:xmpmeta")) return true;
  }
  return false;
}

function refuseUnkept({ picture }: VideoSurvey, { original, codec, told }: Edit): void {
  const [, own] = /Video: (\w+)/.exec(picture)!, [, pixels] = /, (\w+)(?:\(.*?\))?, \d+x\d+/.exec(picture) ?? [];
  if (own !== WRITTEN[codec.name][1]) throw loss(`its codec, ${own}`);
  if (/smpte2084|arib-std-b67|bt2020/.test(picture)) throw loss("its HDR or wide colours");
  if (!/^yuvj?420p$/.test(pixels)) throw loss(`its pixel format, ${pixels}`);
  if (/(top|bottom)( coded)? first/.test(picture)) throw loss("its interlaced fields");
  if (/^(mp4|mov)$/.test(codec.name) && keeps(told, "xmp") && holdsXmp(original)) throw loss("its XMP", "+profile xmp");
}

/** Whether each frame shows within half a frame of when it did. */
function keepsTime({ times: before }: VideoSurvey, { times: after }: VideoSurvey): boolean {
  const slack = (before.at(-1)! - before[0]) / (before.length - 1) / 2 || Infinity;
  return after.length === before.length &&
    after.every((time, at) => Math.abs(time - after[0] - (before[at] - before[0])) <= slack);
}

function check(before: VideoSurvey, after: VideoSurvey, { told }: Edit): void {
  if (!keepsTime(before, after) && (before.others.length > 0 || !(told.frames || told.timing))) {
    throw loss(told.frames || told.timing ? "the step of its sound with its pictures" : "its variable frame rate");
  }
  const stream = before.others.find((kind, at) => after.others[at] !== kind);
  if (stream) throw loss(`its stream of ${stream}`);
  const tag = before.tags.find((name) => !MUXER_TAGS.test(name) && !after.tags.includes(name));
  if (tag && keeps(told, "other")) throw loss(`its tag ${tag}`, "-strip");
}

/** The primaries and transfer that a stream states, by one name if they agree with its matrix. */
function colourTagsOf({ picture }: VideoSurvey): Record<string, string> {
  const [, primaries, transfer = primaries] = /\((?:tv|pc), (?:[\w-]+\/)?([\w-]+)(?:\/([\w-]+))?[,)]/.exec(picture) ??
    [];
  const isKnown = (name?: string): boolean => /^(bt709|smpte\d+m?|iec61966-2-1)$/.test(name ?? "");
  return {
    ...(isKnown(primaries) || primaries === "bt470bg") && { [TAG_DEFINES.primaries]: primaries },
    ...isKnown(transfer) && { [TAG_DEFINES.transfer]: transfer },
  };
}

/** Keeps a video's. */
export async function keepVideo(edit: Edit): Promise<Keeping> {
  const { path, codec, told } = edit, before = await surveyVideo(path);
  refuseUnkept(before, edit);
  if (codec.name === "y4m") return {};
  return {
    settings: { defines: colourTagsOf(before) },
    async write(fill, output): Promise<void> {
      using pictures = temporaryFile(), whole = temporaryFile();
      {
        using file = createOutput(pictures.path);
        await fill(file);
        file.commit();
      }
      const request = { muxer: WRITTEN[codec.name][0], survey: before, keepsTags: keeps(told, "other") };
      await copyAround(pictures.path, path, whole.path, request).catch((error) => {
        throw error instanceof ToolError ? loss(`a stream that cannot be copied (${messageOf(error)})`) : error;
      });
      check(before, await surveyVideo(whole.path), edit);
      await pour(PipeReader.ofSource(fileSource(whole.path)), output);
    },
  };
}
