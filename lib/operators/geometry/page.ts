import type { Rectangle } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { withPage } from "./canvas.ts";

/** Where a frame lies. */
export interface RepageOptions {
  /** The size of the canvas and the frame's offset on it. Without it the frame is a picture of its own. */
  readonly page?: Rectangle;
}

/** Sets or removes `meta.page`. */
export const repage: OperatorFunction<RepageOptions> = defineOperator<RepageOptions>({
  name: "repage",
  home: "marey:geometry",
  summary: "set or remove the canvas and offset",
  parameters: option.declare<RepageOptions>({
    page: option.record("The size of the canvas and the frame's offset on it; without it, both are removed"),
  }),
  header: (header, { page }) => withPage(header, page),
  apply: (frame, { page }) => withPage(frame, page),
  rows: (reader, { page }) => ({
    header: withPage(reader.header, page),
    read: (into, rows) => reader.read(into, rows),
    close: () => reader.close?.(),
  }),
});
