import type { Header } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";

/** Changes to metadata. A field that is given as `undefined` is removed. */
export interface RelabelOptions extends Metadata {
  /** Whether to drop the profile, EXIF, XMP, IPTC and the texts first. */
  readonly strip?: boolean;
}

function relabelled<Subject extends Header>(subject: Subject, { strip, ...changes }: RelabelOptions): Subject {
  const stripped = strip
    ? {
      icc: undefined,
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
  header: relabelled,
  apply: relabelled,
  rows: (reader, options) => ({
    header: relabelled(reader.header, options),
    read: (into, rows) => reader.read(into, rows),
    close: () => reader.close?.(),
  }),
});
