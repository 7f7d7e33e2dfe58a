// HEIC through libheif as WebAssembly. It also reads what an AVIF file says of itself, though not its pixels.
import { metadataOfExif } from "../../codecs/exif/read.ts";
import { readExactly, viewOf } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { type ColourTags, hdrSpaceOf, retagged, spaceOfCodePoints } from "../../core/colour_space.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import { bytesOf, createFrame, type Frame, hasAlpha, type Header } from "../../core/frame.ts";
import { checkFrameCount, checkSize } from "../../core/limits.ts";
import type { Metadata } from "../../core/metadata.ts";
import { straighten } from "../../core/pixel_format.ts";
import { frameRows } from "../../core/rows.ts";
import { importPackage } from "../runtime.ts";
import { refuseCutOff } from "./cut_off.ts";
import { checkDeclaredSize, orOtherPrograms } from "./own_codecs.ts";

/** Its C functions, by their names in `heif.h`. One that returns an error is given the place for it first. */
type Library = { readonly HEAPU8: Uint8Array } & Readonly<Record<`_${string}`, (...values: number[]) => number>>;

const ERROR_BYTES = 12, UNSUPPORTED_CODES: readonly number[] = [3, 4, 11];
const RGB = 1, INTERLEAVED = 10, LAYOUTS = { u8: 10, u16: 14 } as const;
/** Where `heif_decoding_options` holds `strict_decoding`, without which a damaged tile is left blank. */
const STRICT_AT = 21;

let loading: Promise<Library> | undefined;

function loadLibrary(): Promise<Library> {
  type Module = { default(options: object): Library | Promise<Library> };
  return loading ??= importPackage<Module>("npm:libheif-js@1.23.2/libheif-wasm/libheif-bundle.mjs")
    .then((module) => module.default({ print(): void {}, printErr(): void {} }));
}

/** A file that libheif has open. */
class HeifFile implements Disposable {
  readonly #heif: Library;
  readonly #owned = new DisposableStack();
  readonly #context: number;
  readonly #error: number;

  constructor(heif: Library) {
    this.#heif = heif;
    this.#error = this.#reserve(ERROR_BYTES);
    this.#context = this.#owned.adopt(heif._heif_context_alloc(), heif._heif_context_free);
  }

  #reserve(bytes: number): number {
    return this.#owned.adopt(this.#heif._malloc(Math.max(4, bytes)), this.#heif._free) >>> 0;
  }

  #word(address: number): number {
    return viewOf(this.#heif.HEAPU8).getUint32(address, true);
  }

  #text(address: number): string {
    const memory = this.#heif.HEAPU8;
    return new TextDecoder().decode(memory.slice(address, memory.indexOf(0, address)));
  }

  #call(name: string, ...values: number[]): void {
    this.#heif[`_heif_${name}`](this.#error, ...values);
    const code = this.#word(this.#error);
    if (code === 0) return;
    const reason = `libheif cannot read it: ${this.#text(this.#word(this.#error + 8)).trim()}`;
    throw UNSUPPORTED_CODES.includes(code) ? new UnsupportedError(reason) : new FormatError(reason);
  }

  /** The bytes that a function writes to its last argument. */
  #fetch(length: number, name: string, ...values: number[]): Uint8Array {
    const address = this.#reserve(length);
    this.#call(name, ...values, address);
    return this.#heif.HEAPU8.slice(address, address + length);
  }

  #fetchWord(name: string, ...values: number[]): number {
    return viewOf(this.#fetch(4, name, ...values)).getUint32(0, true);
  }

  #list(length: number, fill: (address: number) => void): number[] {
    const address = this.#reserve(4 * length);
    fill(address);
    return Array.from({ length }, (_, i) => this.#word(address + 4 * i));
  }

  #handle(id: number): number {
    const handle = this.#fetchWord("context_get_image_handle", this.#context, id);
    return this.#owned.adopt(handle, this.#heif._heif_image_handle_release);
  }

  /** Returns the ids of the file's pictures, the main one first. Thumbnails, depth maps and gain maps are not among them. */
  read(bytes: Uint8Array): number[] {
    const heif = this.#heif, context = this.#context, address = this.#reserve(bytes.length);
    heif.HEAPU8.set(bytes, address);
    this.#call("context_read_from_memory_without_copy", context, address, bytes.length, 0);
    const count = heif._heif_context_get_number_of_top_level_images(context);
    if (count === 0) throw new UnsupportedError("it holds no still picture");
    const ids = this.#list(count, (into) => heif._heif_context_get_list_of_top_level_image_IDs(context, into, count));
    return [...new Set([this.#fetchWord("context_get_primary_image_ID", context), ...ids])];
  }

  #colours(handle: number): ColourTags {
    const heif = this.#heif,
      size = heif._heif_image_handle_get_raw_color_profile_size(handle),
      place = this.#reserve(4);
    const icc = size > 0 ? this.#fetch(size, "image_handle_get_raw_color_profile", handle) : undefined;
    heif._heif_image_handle_get_nclx_color_profile(this.#error, handle, place);
    if (this.#word(this.#error) !== 0) return { icc };
    const nclx = this.#owned.adopt(this.#word(place), heif._heif_nclx_color_profile_free);
    const colours = spaceOfCodePoints(this.#word(nclx + 4), this.#word(nclx + 8));
    return icc && !hdrSpaceOf({ colours }) ? { icc } : { colours };
  }

  #metadata(handle: number): Metadata {
    const heif = this.#heif, count = heif._heif_image_handle_get_number_of_metadata_blocks(handle, 0);
    let meta: Metadata = {};
    for (
      const id of this.#list(
        count,
        (into) => heif._heif_image_handle_get_list_of_metadata_block_IDs(handle, 0, into, count),
      )
    ) {
      const block = this.#fetch(
        heif._heif_image_handle_get_metadata_size(handle, id),
        "image_handle_get_metadata",
        handle,
        id,
      );
      if (this.#text(heif._heif_image_handle_get_metadata_type(handle, id)) === "Exif" && block.length > 4) {
        meta = { ...meta, ...metadataOfExif(block.slice(4 + viewOf(block).getUint32(0))) };
      } else if (this.#text(heif._heif_image_handle_get_metadata_content_type(handle, id)) === "application/rdf+xml") {
        meta = { ...meta, xmp: block };
      }
    }
    // The file's own turns are applied in decoding, and the EXIF tag beside them must not be applied again.
    return { ...retagged(meta, this.#colours(handle)), orientation: 1 };
  }

  header(id: number, { limits }: ReadContext): Header {
    const heif = this.#heif, handle = this.#handle(id), depth = heif._heif_image_handle_get_luma_bits_per_pixel(handle);
    const width = heif._heif_image_handle_get_width(handle), height = heif._heif_image_handle_get_height(handle);
    checkSize(width, height, limits);
    const channels = heif._heif_image_handle_has_alpha_channel(handle) ? 4 : 3;
    return { width, height, channels, type: depth > 8 ? "u16" : "u8", meta: this.#metadata(handle) };
  }

  decode(id: number, context: ReadContext): Frame {
    const heif = this.#heif, handle = this.#handle(id), header = this.header(id, context), place = this.#reserve(4);
    const options = this.#owned.adopt(heif._heif_decoding_options_alloc(), heif._heif_decoding_options_free) >>> 0;
    heif.HEAPU8[options + STRICT_AT] = 1;
    this.#call("decode_image", handle, place, RGB, LAYOUTS[header.type as "u8"] + Number(hasAlpha(header)), options);
    const image = this.#owned.adopt(this.#word(place), heif._heif_image_release);
    checkDeclaredSize(header, {
      width: heif._heif_image_get_width(image, INTERLEAVED),
      height: heif._heif_image_get_height(image, INTERLEAVED),
    }, "libheif");
    const frame = createFrame(header, header.meta), bytes = bytesOf(frame.data), rowBytes = bytes.length / frame.height;
    const plane = heif._heif_image_get_plane_readonly(image, INTERLEAVED, place) >>> 0, stride = this.#word(place);
    for (let y = 0; y < frame.height; y++) {
      bytes.set(heif.HEAPU8.subarray(plane + y * stride, plane + y * stride + rowBytes), y * rowBytes);
    }
    const { data } = frame, bits = heif._heif_image_get_bits_per_pixel_range(image, INTERLEAVED);
    if (bits > 8) { for (let i = 0; i < data.length; i++) data[i] = data[i] << 16 - bits | data[i] >> 2 * bits - 16; }
    if (hasAlpha(frame) && heif._heif_image_handle_is_premultiplied_alpha(handle)) straighten(frame);
    return frame;
  }

  [Symbol.dispose](): void {
    this.#owned.dispose();
  }
}

/** The pictures of a HEIC or AVIF file. The locator is a picture's id. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  const bytes = readExactly(source, 0, source.size);
  refuseCutOff("heic", bytes);
  using file = new HeifFile(await orOtherPrograms(loadLibrary()));
  const ids = file.read(bytes);
  checkFrameCount(ids.length, context.limits);
  return ids.map((id) => ({ header: file.header(id, context), streams: false, locator: id }));
}

/** Decodes one of them; by default the main one. */
export async function open(source: ByteSource, id: unknown, context: ReadContext): Promise<RowReader> {
  using file = new HeifFile(await loadLibrary());
  const [main] = file.read(readExactly(source, 0, source.size));
  return frameRows(file.decode(id as number ?? main, context));
}
