// What the result inherits from the frames, and the report's list of them.
import { hasSignature } from "../../core/bytes.ts";
import type { Frame } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { makeFrame } from "../../engine/map.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { forWorker, type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { cameraRaw } from "../../host/delegates/formats.ts";
import { metaOfPlan } from "../labels.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Where a profile's tags begin. Its header, which holds a date, may differ between equal profiles. */
const PROFILE_HEADER = 128;

/** A picture with no profile is taken for sRGB. Profiles name themselves in ASCII or in UTF-16. */
function isSrgb(icc: Uint8Array | undefined): boolean {
  return !icc || /s\0?R\0?G\0?B/.test(new TextDecoder("latin1").decode(icc));
}

function sameColours(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  const equal = a?.length === b?.length && (a?.every((byte, i) => i < PROFILE_HEADER || byte === b![i]) ?? true);
  return equal || (isSrgb(a) && isSrgb(b));
}

/** Takes note of each frame as it passes. */
class Ledger {
  readonly #run: Run;
  readonly #still: boolean;
  readonly #entries: object[] = [];
  #first?: FramePlan;
  #mixed = false;
  /** The seconds that each frame was exposed for, by its FITS header. */
  readonly #exposures: number[] = [];
  #inherited?: Promise<Metadata>;

  constructor(run: Run, still: boolean) {
    this.#run = run;
    this.#still = still;
    run.report.frames = this.#entries;
  }

  note(plan: FramePlan, frame: number): void {
    const { name, index, time, icc, properties } = metaOfPlan(plan), first = this.#first ??= plan;
    this.#entries[frame] = { frame, file: name, index, time };
    this.#exposures[frame] = Number(properties?.["fits:EXPTIME"] ?? properties?.["fits:EXPOSURE"]);
    if (this.#mixed || !plan.header || !first.header || sameColours(first.header.meta.icc, icc)) return;
    this.#mixed = true;
    this.#run.warn(
      `${nameOfPlan(plan, frame)} has another colour profile than ${nameOfPlan(first, 0)}; ` +
        "the colours are mixed as they are, and the result gets the first frame's profile",
    );
  }

  async #inherit(first: FramePlan): Promise<Metadata> {
    // What ImageMagick reads shows its metadata only once it is decoded.
    const hidden = !first.header && first.source.kind === "made" && first.labels?.format !== cameraRaw.name;
    const meta = hidden ? (await this.#run.call(makeFrame, forWorker(first))).meta : metaOfPlan(first);
    // A trail video plays at the rate of the video that it is made of.
    const { icc, iptc, resolution, taken } = meta, delay = this.#still ? undefined : meta.delay;
    const exif = meta.exif && (await import("../../codecs/exif/write.ts")).withoutStaleTags(meta.exif);
    const xmp = meta.xmp && (await import("../../codecs/annotations/xmp.ts")).withXmpOrientation(meta.xmp, 1);
    return { icc, exif, xmp, iptc, resolution, taken, delay };
  }

  /** The first frame's FITS cards, and for a still those that tell of the stack, under the names that Siril uses. */
  #cards(first: FramePlan): Record<string, string> | undefined {
    const cards = Object.entries(metaOfPlan(first).properties ?? {}).filter(([name]) => name.startsWith("fits:"));
    if (cards.length === 0) return undefined;
    const seconds = this.#exposures.reduce((sum, own) => sum + own, 0);
    if (this.#still) cards.push(["fits:STACKCNT", String(this.#entries.length)]);
    if (this.#still && seconds > 0) cards.push(["fits:LIVETIME", String(Number(seconds.toPrecision(9)))]);
    return Object.fromEntries(cards);
  }

  /** The picture with the first frame's profile, EXIF, XMP, IPTC, FITS cards and resolution. */
  async stamp(picture: Frame, keepsTime = false): Promise<Frame> {
    if (!this.#first) return picture;
    const { icc, ...rest } = await (this.#inherited ??= this.#inherit(this.#first));
    if (keepsTime) rest.taken = picture.meta.taken;
    const cards = this.#cards(this.#first);
    if (cards) rest.properties = { ...cards, ...picture.meta.properties };
    const fits = icc && hasSignature(icc, picture.channels < 3 ? "GRAY" : "RGB ", 16);
    const entries = Object.entries({ ...picture.meta, ...rest, icc: fits ? icc : undefined, orientation: undefined });
    return { ...picture, meta: Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
  }
}

/** Lists the frames in the report, and hands the first one's metadata on to the result. */
export const metadataStage: Stage = defineStage({
  name: "metadata",
  parameters: {},
  apply(run, frames, _options, mode, _all, { still }) {
    const ledger = new Ledger(run, still);
    const finish = async (result: ModeResult): Promise<ModeResult> => ({
      ...result,
      picture: await ledger.stamp(result.picture, mode.datesPicture),
    });
    const noted = (plan: FramePlan, position: number): FramePlan => {
      ledger.note(plan, position);
      return plan;
    };
    return { frames: frames.mapPlans(noted), finish };
  },
});
