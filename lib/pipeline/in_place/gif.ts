// A GIF keeps the extensions that marey does not write, such as XMP.
import {
  APPLICATION,
  COMMENT,
  CONTROL,
  endOfChain,
  EXTENSION,
  frameAt,
  IMAGE,
  LOOPING,
  PROFILE,
  readScreen,
} from "../../codecs/gif/blocks.ts";
import { concatBytes, hasSignature } from "../../core/bytes.ts";
import { isMark } from "../guard/mark.ts";
import { checkHeaders, headersOf } from "./headers.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps } from "./keeper.ts";

/** Where an application's name begins in its extension, and where the screen states the shape of a pixel. */
const NAME_AT = 3, ASPECT_AT = 12;

/** The extensions that no frame's metadata holds. A frame holds the last comment before it. */
function unreadExtensions({ original, told }: Edit): Uint8Array[] {
  const file = contentsOf(original), found: Uint8Array[] = [];
  let comment: Uint8Array | undefined, at = readScreen(original).next;
  while (file[at] === IMAGE || file[at] === EXTENSION || file[at] === 0) {
    if (file[at] !== EXTENSION) {
      if (file[at] === IMAGE) comment = undefined;
      at = file[at] === IMAGE ? frameAt(original, at)!.next : at + 1;
      continue;
    }
    const label = file[at + 1], block = file.subarray(at, at = endOfChain(original, at + 2));
    const isNamed = (name: string): boolean => label === APPLICATION && hasSignature(block, name, NAME_AT);
    if (label === COMMENT) {
      if (comment && keeps(told, "other")) found.push(comment);
      comment = block;
    } else if (label !== CONTROL && !isNamed(LOOPING) && !isNamed(PROFILE) && !isMark(block)) {
      if (keeps(told, isNamed("XMP Data") ? "xmp" : isNamed("MGK") ? "iptc" : "other")) found.push(block);
    }
  }
  return comment && keeps(told, "other") ? [...found, comment] : found;
}

/** Keeps a GIF's. */
export async function keepGif(edit: Edit): Promise<Keeping> {
  const { original } = edit, extensions = unreadExtensions(edit), headers = await headersOf(edit, original);
  return {
    settings: { interlace: frameAt(original, readScreen(original).next)?.interlaced },
    write: amending((edited) => {
      edited[ASPECT_AT] = contentsOf(original)[ASPECT_AT];
      return checkHeaders(edit, headers, concatBytes([edited.subarray(0, -1), ...extensions, edited.subarray(-1)]));
    }),
  };
}
