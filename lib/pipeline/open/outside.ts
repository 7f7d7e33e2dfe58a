// Plans for files that other programs read.
import type { Codec } from "../../core/codec.ts";
import type { UnsupportedError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Task } from "../../engine/task.ts";
import type { OutsideFormat } from "../../host/delegates/formats.ts";
import { decodeOutside, type OutsideJob } from "../../host/delegates/mod.ts";
import { MissingProgram } from "../../host/process.ts";
import { codecNamed, isVideo } from "../formats.ts";
import { refuseProgram } from "../untrusted.ts";
import { contextOf, type Place, type Reading } from "./reading.ts";

function outsidePlan(job: OutsideJob, { width, height }: Size, labels: Metadata): FramePlan {
  const input = { job, name: labels.index === undefined ? labels.name : `${labels.name}[${labels.index}]` };
  const source = { kind: "made", task: decodeOutside as Task<unknown, Frame>, input } as const;
  const foreseen = { width, height, kind: "raw" in job ? "raw" : JSON.stringify(job.still.pixels) };
  return { source, labels, foreseen, steps: [], streams: false };
}

/** Gives every raw file among some plans the white balance of the first that has one. */
export function withOneBalance(plans: readonly FramePlan[]): FramePlan[] {
  const rawOf = ({ source }: FramePlan) => {
    const job = source.kind === "made" && source.task === decodeOutside && (source.input as { job: OutsideJob }).job;
    return job && "raw" in job ? job.raw : undefined;
  };
  const balance = plans.map(rawOf).find((raw) => raw?.balance)?.balance;
  return plans.map((plan) => {
    const raw = rawOf(plan);
    return raw ? outsidePlan({ raw: { ...raw, balance } }, plan.foreseen!, plan.labels!) : plan;
  });
}

/** The frames of a file in a format that has no codec here. */
export async function framesOutside(reading: Reading, codec: OutsideFormat, at: Place, name: string): Promise<Frames> {
  refuseProgram(reading.run.options, codec.name);
  const place = at.kind === "file" ? at.path : at.bytes, format = codec.name;
  if (isVideo(codec)) {
    return typeof place === "string" && !reading.streamsVideo
      ? await (await import("./video_clip.ts")).clipOfVideo(reading, place, name, format)
      : (await import("./video.ts")).framesOfVideo(reading, place, name, format);
  }
  if (codec.reader === "dcraw_emu") {
    const info = await (await import("../../host/delegates/raw.ts")).identifyRaw(place, contextOf(reading, name));
    return new Clip([outsidePlan({ raw: { place, balance: info.balance } }, info, { ...info.meta, name, format })]);
  }
  const { probeStill } = await import("../../host/delegates/stills.ts");
  const pages = await probeStill(
    { place, format, demuxer: codec.demuxer, density: reading.settings?.density },
    contextOf(reading, name),
  );
  return new Clip(pages.map(({ job, meta, ...size }, index) => {
    return outsidePlan({ still: job }, size, { ...meta, name, format, ...pages.length > 1 && { index } });
  }));
}

/** The frames of a file that uses a part of its format which the codec leaves to other programs. */
export async function framesUnsupported(
  reading: Reading,
  codec: Codec,
  place: Place,
  name: string,
  refusal: UnsupportedError,
): Promise<Frames> {
  const demuxer = ["jpeg", "tiff", "bmp", "png", "webp"].includes(codec.name) ? `${codec.name}_pipe` : undefined;
  const format = codecNamed(reading.codecs.filter(isVideo), codec.name) ?? { ...codec, demuxer };
  try {
    return await framesOutside(reading, format, place, name);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const advice = error instanceof MissingProgram ? "ImageMagick may read it, but is not installed" : error.message;
    error.message = `${refusal.message}; ${advice}`;
    throw error;
  }
}
