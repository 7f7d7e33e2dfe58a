// The routes that hand out a reel's frames, and tell of them.
import { colourChannels, type Frame, hasAlpha } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { fetchPlan } from "../../engine/fetch.ts";
import type { Frames } from "../../engine/frames.ts";
import { makeFrame } from "../../engine/map.ts";
import { forWorker, type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import { autoOrient, orientedHeader } from "../../operators/geometry/orient.ts";
import { metaOfPlan, sizeOfPlan } from "../../pipeline/labels.ts";
import { withoutDropFolders } from "../server/drop_folders.ts";
import { pictureReply } from "../server/pictures.ts";
import { numberIn, type Routes } from "../server/replies.ts";
import { type Description, type FrameFacts, LONGEST_SIDE } from "../shared/protocol.ts";
import { pixelAt, readingOf } from "./reading.ts";
import type { Reel } from "./reel.ts";
import { shrunk } from "./shrink.ts";

/** A frame's own delay, or else the time to its neighbour in a video. */
function delayAt({ entries }: Reel, position: number): number | undefined {
  const metaAt = (at: number): Metadata => entries[at]?.header?.meta ?? entries[at]?.labels ?? {};
  const first = position + 1 < entries.length ? position : position - 1;
  const gap = (metaAt(first + 1).time ?? NaN) - (metaAt(first).time ?? NaN);
  return metaAt(position).delay || (gap > 0 ? gap : undefined);
}

/** The heading for a frame, whose plan has its header. */
export type Captioner = (plan: FramePlan, position: number, list: Frames) => Promise<string>;

/** What is on show. */
export interface Showing {
  readonly reel: Reel;
  readonly caption?: Captioner;
  /** Whether each frame is turned by its own orientation tag. */
  readonly upright?: boolean;
}

/** The whole factor that leaves a frame's longer side at least so many pixels, if a canvas can hold them. */
function factorFor(plan: FramePlan, side: number): number {
  const { width = 1, height = 1 } = sizeOfPlan(plan) ?? {}, longer = Math.max(width, height);
  return Math.max(Math.floor(longer / Math.max(1, side)), Math.ceil(longer / LONGEST_SIDE));
}

async function frameOf({ run }: Reel, plan: FramePlan): Promise<Frame> {
  return await run.call(makeFrame, forWorker(await fetchPlan(run, plan)));
}

/** Some formats tell their tag only once they are decoded, so this is no step of the plan. */
function turned({ upright }: Showing, frame: Frame): Frame {
  return upright ? autoOrient.definition.apply(frame, {}) : frame;
}

async function frameReply(showing: Showing, position: number, side: number): Promise<Response> {
  const { reel, caption, upright } = showing, plan = reel.planAt(position);
  const stored = await frameOf(reel, shrunk(plan, factorFor(plan, side))), frame = turned(showing, stored);
  const whole = { ...stored, ...sizeOfPlan(plan) }, { channels, type, meta } = frame;
  const { width, height } = upright ? orientedHeader(whole, stored.meta.orientation ?? 1) : whole;
  const known = { ...plan, header: { width, height, channels, type, meta: { ...meta, ...metaOfPlan(plan) } } };
  const facts: FrameFacts = {
    name: withoutDropFolders(nameOfPlan(known, position)),
    caption: await caption?.(known, position, reel.pick()),
    width,
    height,
    channels,
    type,
    delay: meta.delay || delayAt(reel, position),
    loop: meta.loop,
  };
  return pictureReply(reel.run, frame, facts);
}

async function describe(frame: Frame): Promise<Description> {
  const { countColours } = await import("../../operators/tone/count_colours.ts");
  const { width, height, type, meta } = frame, { resolution, page, properties = {} } = meta;
  const bits = type === "f32" ? "floating point" : `${meta.depth ?? (type === "u8" ? 8 : 16)} bits`;
  const rows = {
    Name: meta.name && withoutDropFolders(meta.name),
    Format: meta.format?.toUpperCase(),
    Size: `${width} × ${height}`,
    Pixels: `${colourChannels(frame) === 1 ? "grey" : "RGB"}${hasAlpha(frame) ? " and alpha" : ""}, ${bits}`,
    Colours: countColours(frame).toLocaleString("en"),
    Profile: meta.icc && `ICC, ${meta.icc.length} bytes`,
    Resolution: resolution && resolution.unit !== "none" && `${resolution.x} × ${resolution.y} per ${resolution.unit}`,
    Page: page && `${page.width} × ${page.height} at ${page.x}, ${page.y}`,
    Delay: meta.delay && `${+meta.delay.toFixed(4)} s`,
    Time: meta.time !== undefined && `${+meta.time.toFixed(3)} s`,
    Taken: meta.taken && new Date(meta.taken).toJSON()?.slice(0, 19).replace("T", " "),
  };
  return [...Object.entries(rows), ...Object.entries(properties)].flatMap(([term, text]) =>
    text ? [[term, text] as const] : []
  );
}

/** The routes for whatever `current` gives. */
export function frameRoutes(current: () => Showing): Routes {
  let last: { reel: Reel; position: number; frame: Promise<Frame> } | undefined;
  const wholeFrame = (query: URLSearchParams): Promise<Frame> => {
    const showing = current(), { reel } = showing, position = numberIn(query, "index");
    if (last?.reel === reel && last.position === position) return last.frame;
    const frame = frameOf(reel, reel.planAt(position)).then((stored) => turned(showing, stored));
    last = { reel, position, frame };
    frame.catch(() => last = undefined);
    return frame;
  };
  const pixel = async (query: URLSearchParams): Promise<Frame> =>
    pixelAt(await wholeFrame(query), numberIn(query, "x"), numberIn(query, "y"));
  return {
    "GET frame": (_, query) => frameReply(current(), numberIn(query, "index"), numberIn(query, "side", LONGEST_SIDE)),
    "GET pixel": async (_, query) => [...(await pixel(query)).data],
    "GET reading": async (_, query) => readingOf(await pixel(query)),
    "GET info": async (_, query) => describe(await wholeFrame(query)),
  };
}
