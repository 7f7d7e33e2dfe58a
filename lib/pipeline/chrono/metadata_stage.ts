// What the result inherits from the frames, and the report's list of them.
import type { Frame } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import type { ModeResult } from "../../engine/mode.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { inOneColourSpace, revealedMeta } from "../colours.ts";
import { metaOfPlan } from "../labels.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Takes note of each frame as it passes. */
class Ledger {
  readonly #run: Run;
  readonly #still: boolean;
  readonly #entries: object[] = [];
  #first?: FramePlan;
  /** The seconds that each frame was exposed for, by its FITS header. */
  readonly #exposures: number[] = [];
  #inherited?: Promise<Metadata>;

  constructor(run: Run, still: boolean) {
    this.#run = run;
    this.#still = still;
    run.report.frames = this.#entries;
  }

  note(plan: FramePlan, frame: number): void {
    const { name, index, time, properties } = metaOfPlan(plan);
    this.#first ??= plan;
    this.#entries[frame] = { frame, file: name, index, time };
    this.#exposures[frame] = Number(properties?.["fits:EXPTIME"] ?? properties?.["fits:EXPOSURE"]);
  }

  async #inherit(first: FramePlan): Promise<Metadata> {
    const meta = await revealedMeta(this.#run, first);
    // A trail video plays at the rate of the video that it is made of.
    const { icc, colours, iptc, resolution, taken } = meta, delay = this.#still ? undefined : meta.delay;
    const exif = meta.exif && (await import("../../codecs/exif/write.ts")).withoutStaleTags(meta.exif);
    const xmp = meta.xmp && (await import("../../codecs/annotations/xmp.ts")).withXmpOrientation(meta.xmp, 1);
    return { icc, colours, exif, xmp, iptc, resolution, taken, delay };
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

  /** The picture with the first frame's colour space, EXIF, XMP, IPTC, FITS cards and resolution. */
  async stamp(picture: Frame, keepsTime = false): Promise<Frame> {
    if (!this.#first) return picture;
    const inherited = await (this.#inherited ??= this.#inherit(this.#first));
    const taken = keepsTime ? picture.meta.taken : inherited.taken;
    const cards = this.#cards(this.#first), own = picture.meta.properties;
    const properties = cards ? { ...cards, ...own } : own;
    const entries = Object.entries({ ...picture.meta, ...inherited, taken, properties, orientation: undefined });
    return { ...picture, meta: Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
  }
}

/** Lists the frames in the report, gives them one colour space, and hands the first one's metadata on to the result. */
export const metadataStage: Stage = defineStage({
  name: "metadata",
  parameters: {},
  async apply(run, frames, _options, mode, _all, { still }) {
    const ledger = new Ledger(run, still);
    const finish = async (result: ModeResult): Promise<ModeResult> => ({
      ...result,
      picture: await ledger.stamp(result.picture, mode.datesPicture),
    });
    const noted = (plan: FramePlan, position: number): FramePlan => {
      ledger.note(plan, position);
      return plan;
    };
    return { frames: (await inOneColourSpace(run, frames)).mapPlans(noted), finish };
  },
});
