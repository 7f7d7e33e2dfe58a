// `-profile`: a picture that states its colours is converted, and any other is given the profile.
import { modelOfProfile, NAMED_SPACES } from "../../../core/colour_space.ts";
import { UsageError } from "../../../core/errors.ts";
import type { Header } from "../../../core/frame.ts";
import type { Clip } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { inFormat } from "../../../engine/uniform.ts";
import { attempt } from "../../../host/files.ts";
import { system } from "../../../host/system.ts";
import { inColourSpace } from "../../../operators/colour/profiles.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import type { Call } from "./option.ts";

/** Inks whose file has no profile are read again, by this one. */
function readByProfile(plan: FramePlan, inkProfile: Uint8Array, { meta }: Header): FramePlan {
  const { source } = plan;
  if ("codec" in source && /^(jpeg|tiff)/.test(source.codec.name)) {
    return { ...plan, source: { ...source, settings: { ...source.settings, inkProfile } } };
  }
  throw new UsageError(`${meta.name ?? "the image"}: give a CMYK profile straight after reading a JPEG or TIFF`);
}

function withInkProfile(clip: Clip, header: Header, inkProfile: Uint8Array): Clip {
  const { channels, meta } = header;
  if (meta.colourSpace === "cmyk" && !meta.inkProfile) return relabel(clip, { icc: inkProfile, colours: undefined });
  if (channels % 2 === 0) throw new UsageError("marey writes no CMYK with alpha; put -alpha remove -alpha off first");
  if (meta.storage?.inks && !meta.inkProfile) {
    const printed = clip.mapPlans((plan) => readByProfile(plan, inkProfile, header));
    return relabel(printed, { inkProfile, colours: NAMED_SPACES.srgb, colourSpace: "cmyk" });
  }
  const rgb = channels < 3
    ? inColourSpace(clip, "srgb").mapPlans((plan) => inFormat(plan, { ...header, channels: 3 }))
    : clip;
  return relabel(rgb, { inkProfile, colourSpace: "cmyk" });
}

/** `-profile FILE`. */
export function applyProfile({ argument, images }: Call): Promise<void> {
  const path = argument.replace(/^ic[cm]:/i, ""), icc = attempt("read", path, () => system.readFileSync(path));
  const model = modelOfProfile(icc);
  if (!model) throw new UsageError(`${path} is no ICC profile`);
  if (!/^(RGB |GRAY|CMYK)$/.test(model)) {
    throw new UsageError(`${path}: expected a profile for RGB, grey or CMYK, got ${model}`);
  }
  return images.each(({ clip, header }) => {
    if (model === "CMYK") return withInkProfile(clip, header, icc);
    const { meta, channels } = header, fits = (model === "GRAY") === channels < 3;
    const stated = modelOfProfile(meta.icc) || meta.colours || meta.inkProfile;
    // What was read from inks has their colours already.
    const own = meta.storage?.inks && meta.inkProfile ? relabel(clip, { colourSpace: undefined }) : clip;
    const converted = stated || !fits ? inColourSpace(own, icc) : relabel(clip, { icc });
    return meta.storage?.inks ? relabel(converted, { storage: { ...meta.storage, inks: false } }) : converted;
  });
}
