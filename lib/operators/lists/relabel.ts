import type { Header } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";

/** Changes to metadata. A field that is given as `undefined` is removed. */
export interface RelabelOptions extends Omit<Metadata, "recording" | "isOverlay"> {
  /** Whether to drop the profile, EXIF, XMP, IPTC and the texts first. */
  readonly strip?: boolean;
}

function relabelled<Subject extends Header>(subject: Subject, { strip, ...changes }: RelabelOptions): Subject {
  const stripped = strip
    ? {
      icc: undefined,
      colours: undefined,
      exif: undefined,
      xmp: undefined,
      iptc: undefined,
      orientation: undefined,
      properties: undefined,
    }
    : {};
  const fields = Object.entries({ ...subject.meta, ...stripped, ...changes });
  return { ...subject, meta: Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

/** Changes what is known about a frame, and none of its pixels. */
export const relabel: OperatorFunction<RelabelOptions> = defineOperator<RelabelOptions>({
  name: "relabel",
  home: "marey:lists",
  summary: "change metadata",
  parameters: option.declare<RelabelOptions>({
    strip: option.flag("Drop the profile, the EXIF block and the texts first"),
    name: option.text("The frame's file, or another label for messages"),
    index: option.anyNumber("Which picture of that file"),
    format: option.text("The name of the codec that read it"),
    depth: option.anyNumber("Bits a sample in the file"),
    levels: option.record("The numbers in the file for black and for white"),
    storage: option.record("How the file stores it"),
    time: option.anyNumber("Seconds from the start of a video"),
    taken: option.anyNumber("When it was taken, in milliseconds since 1970"),
    orientation: option.anyNumber("The EXIF orientation"),
    icc: option.list("The bytes of the ICC profile"),
    colours: option.record("The colour space that the file declares without a profile"),
    inkProfile: option.list("The bytes of the CMYK profile that inks are to be made by"),
    exif: option.list("The bytes of the EXIF block"),
    xmp: option.list("The bytes of the XMP packet"),
    iptc: option.list("The bytes of the IPTC records"),
    resolution: option.record("The print resolution"),
    page: option.record("The size of the canvas, and the frame's offset on it"),
    background: option.list("The colour that the file suggests behind it, as four numbers"),
    delay: option.anyNumber("Seconds that an animation shows it"),
    dispose: option.tolerant(
      option.choice("What an animation does with its area afterwards", ["none", "background", "previous"]),
    ),
    loop: option.anyNumber("How often an animation plays; 0 is for ever"),
    bayer: option.text("The pattern of a colour mosaic, such as `RGGB`"),
    colourSpace: option.text("What the colour channels hold, such as `lab`"),
    properties: option.record("Texts by name, such as `comment`"),
  }),
  anySize: true,
  header: relabelled,
  apply: relabelled,
  rows: (reader, options) => ({
    header: relabelled(reader.header, options),
    read: (into, rows) => reader.read(into, rows),
    close: () => reader.close?.(),
  }),
});
