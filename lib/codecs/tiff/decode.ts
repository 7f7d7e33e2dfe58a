import { buffered } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import type { Header, Samples } from "../../core/frame.ts";
import { checkFrameCount, checkPlausible } from "../../core/limits.ts";
import { Arena } from "../../kernels/arena.ts";
import { DEFLATE_RATIO } from "../common/inflate.ts";
import { LZW_RATIO } from "../common/lzw.ts";
import { bytesOfNumbers, sampleTypeOf } from "../common/numbers.ts";
import { type ReadRows, rowsOfStrips, rowsOfTiles, SegmentBytes } from "./assemble.ts";
import { type ColourModel, colourModelOf, printing } from "./colours.ts";
import { damaged, Directory, readFlavour, TAG } from "./directory.ts";
import { type Layout, readLayout } from "./layout.ts";
import { MetadataReader } from "./metadata.ts";
import { type SegmentReader, segmentReaders } from "./segment.ts";

/** The most bytes that one byte of each method can stand for. */
const BEST_RATIOS = { none: 1, packbits: 64, zip: DEFLATE_RATIO, lzw: LZW_RATIO, jpeg: 4096 };
/** Tiles that were never written take no room, so this much of a page needs no data. */
const FREE_BYTES = 16 << 20;
/** A row of tiles with more samples than this is too much to hold for each frame of a stack. */
const LARGEST_BAND = 4 << 20;
const BATCH_SAMPLES = 1 << 16;
const THUMBNAIL_OR_MASK = 5;

/** The fewest bytes of the file that a page's pixels can take. */
function leastBytes(layout: Layout): number {
  const { format, samples, segmentWidth, segmentsAcross, height, subsampling: [across, down] } = layout;
  return bytesOfNumbers(format, segmentWidth * segmentsAcross * samples) * height / (across * down) /
    BEST_RATIOS[layout.method];
}

/** The directory of each page, thumbnail and mask. */
export function* directoriesOf(source: ByteSource): Generator<{ tags: Directory; offset: number }> {
  const flavour = readFlavour(source), seen = new Set<number>();
  for (let offset = flavour.first, room = source.size; offset !== 0;) {
    if (seen.has(offset)) throw damaged("its pages are linked in a loop");
    seen.add(offset);
    const tags = new Directory(source, flavour, offset);
    if ((room -= tags.size) < 0) throw damaged("its pages overlap");
    yield { tags, offset };
    offset = tags.next;
  }
}

function headerOf({ width, height }: Layout, { channels, type }: ColourModel, meta: Header["meta"]): Header {
  return { width, height, channels, type, meta };
}

/** Lists the pages; thumbnails and masks only with `asStored`. The locator is the offset of a page's directory. */
export function probe(file: ByteSource, { limits, asStored }: ReadContext): Picture[] {
  const metadata = new MetadataReader(file),
    pictures: Picture[] = [],
    minor: { tags: Directory; offset: number }[] = [];
  const source = buffered(file), { first } = readFlavour(source);
  let needed = 0, free = FREE_BYTES;
  const add = ({ tags, offset }: { tags: Directory; offset: number }): void => {
    const layout = readLayout(tags, limits), { tiled, segmentHeight, width, samples } = layout;
    const excused = tiled ? Math.min(free, leastBytes(layout) * BEST_RATIOS[layout.method]) : 0;
    free -= excused;
    needed += leastBytes(layout) - excused / BEST_RATIOS[layout.method] + tags.count(TAG.colourMap) / 1024;
    checkPlausible(needed, file.size, 1);
    const header = headerOf(layout, colourModelOf(tags, layout), metadata.read(tags, layout, offset === first));
    const streams = !tiled || segmentHeight * width * samples <= LARGEST_BAND;
    checkFrameCount(pictures.push({ header, streams, locator: offset }), limits);
  };
  for (const page of directoriesOf(source)) {
    if (asStored || !((page.tags.integer(TAG.subfileType) ?? 0) & THUMBNAIL_OR_MASK)) add(page);
    else if (minor.length === 0) minor.push(page);
  }
  if (pictures.length === 0) minor.forEach(add);
  return pictures;
}

function inColour(read: ReadRows, layout: Layout, { channels, convert }: ColourModel): ReadRows {
  if (!convert) return read;
  const length = layout.width * layout.samples,
    most = Math.ceil(BATCH_SAMPLES / length),
    wanted = layout.width * channels;
  return (into: Samples, rows: number) => {
    using arena = new Arena();
    const scratch = arena.samples(sampleTypeOf(layout.format), most * length);
    for (let y = 0; y < rows; y += most) {
      const count = Math.min(most, rows - y);
      read(scratch.subarray(0, count * length), count);
      convert(scratch, into.subarray(y * wanted, (y + count) * wanted));
    }
  };
}

/** Starts on a page; by default the first. */
export async function open(file: ByteSource, locator: unknown, context: ReadContext): Promise<RowReader> {
  const source = buffered(file), flavour = readFlavour(source), offset = (locator ?? flavour.first) as number;
  const tags = new Directory(source, flavour, offset), layout = readLayout(tags, context.limits);
  const model = colourModelOf(tags, layout), bytes = new SegmentBytes(file, tags, layout);
  const header = headerOf(layout, model, new MetadataReader(file).read(tags, layout, offset === flavour.first));
  const { inkProfile = context.inkProfile } = header.meta;
  const print = layout.colours === "inks" && inkProfile && model.type !== "f32"
    ? await (await import("../../colour/press.ts")).inksToSrgb(inkProfile, model.type, context.warn)
    : undefined;
  const makeReader = await segmentReaders(layout, tags, context);
  using stack = new DisposableStack();
  const arena = stack.use(new Arena());
  const newReader = (): SegmentReader => stack.adopt(makeReader(arena), (reader) => reader.close?.());
  const rows = layout.tiled ? rowsOfTiles(layout, bytes, newReader(), arena) : rowsOfStrips(layout, bytes, newReader);
  const owned = stack.move();
  return {
    header,
    read: inColour(rows, layout, print ? printing(model, layout, print) : model),
    close: () => owned.dispose(),
  };
}
