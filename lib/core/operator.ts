import type { RowReader } from "./codec.ts";
import type { Definition } from "./definition.ts";
import type { Frame, Header } from "./frame.ts";

/** A pure function from frame to frame. Its options are plain data, so workers can run it. */
export interface Operator<Options = unknown> extends Definition {
  /** Which definition this is. */
  readonly kind: "operator";
  /**
   * Whether it does the same to a picture of any size, as a mirror or a tone curve does. Where only a small copy is
   * wanted, it is then given a frame that was decoded smaller. It needs `header` too.
   */
  readonly anySize?: boolean;
  /** Loads what the work on such a frame needs, before a plan's step is carried out. */
  load?(header: Header, options: Options, warn: (message: string) => void): void | Promise<void>;
  /** Makes the new frame, and leaves the given one as it is. */
  apply(frame: Frame, options: Options): Frame;
  /** The header that `apply` will give. Without it, a sequence has to be computed before its size is known. */
  header?(header: Header, options: Options): Header;
  /** The same work on rows as they come, which saves spooling the frames. It needs `header` too. */
  rows?(reader: RowReader, options: Options): RowReader;
}
