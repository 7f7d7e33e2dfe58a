// The options that lay one image over another.
import { parseGeometry } from "../parse/geometry.ts";
import { lazily, type Option } from "./option.ts";
import { choiceSetting } from "./settings.ts";

const from = lazily(() => import("./composing_actions.ts"));

/** An option that chooses a method of composing, and gives it its numbers. */
function method(name: string, minus: string, compose: string, help: string): Option {
  return {
    name,
    kind: "setting",
    minus,
    help,
    action: ({ argument, settings, set }) =>
      set({ compose, defines: { ...settings.defines, "compose:args": argument } }),
  };
}

function isSizeAlone(geometry: string): boolean {
  return !/[-+]/.test(geometry);
}

/** Their rows of the table. */
export const COMPOSING_OPTIONS: readonly Option[] = [
  choiceSetting(
    "compose",
    "compose",
    "How one image is laid over another",
    "over src-over dst-over in src-in dst-in out src-out dst-out atop src-atop dst-atop xor src dst clear none copy " +
      "replace plus minus minus-dst minus-src add subtract modulus-add modulus-subtract difference exclusion multiply " +
      "screen divide divide-dst divide-src darken lighten darken-intensity lighten-intensity overlay hard-light " +
      "soft-light pegtop-light linear-light vivid-light pin-light hard-mix color-dodge color-burn linear-dodge " +
      "linear-burn hue saturate luminize colorize bumpmap copy-red copy-green copy-blue copy-opacity copy-alpha " +
      "change-mask dissolve blend modulate mathematics displace distort stereo",
  ),
  {
    name: "composite",
    kind: "operator",
    minus: "",
    help: "Lay the second image over the first; a third is a mask",
    action: from("layOver"),
  },
  {
    name: "geometry",
    kind: "setting",
    minus: "GEOMETRY",
    plus: "",
    help: "The size and offset of an overlay; a size alone resizes. In montage, each tile's size and margin",
    operatesWith: isSizeAlone,
    async action(call): Promise<void> {
      if (!call.plus && isSizeAlone(call.argument)) await from("resizeAll")(call);
      else call.set({ geometry: call.plus ? undefined : parseGeometry(call.argument) });
    },
  },
  method("dissolve", "PERCENT[xPERCENT]", "dissolve", "Compose with the overlay made partly transparent"),
  method("blend", "PERCENT[xPERCENT]", "blend", "Compose as a weighted sum"),
  method("watermark", "BRIGHTNESS[xSATURATION]", "modulate", "Compose by lightening and darkening with the overlay"),
  method("displace", "XxY", "displace", "Compose by shifting pixels as the overlay says"),
  method("stereo", "+X+Y", "stereo", "Compose a red and cyan anaglyph"),
];
