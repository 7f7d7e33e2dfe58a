// A layer is read as plain pixels with a name and a place, so a file whose layers have more than that is refused.
import { RESOURCE } from "../../codecs/annotations/resources.ts";
import { readExactly } from "../../core/bytes.ts";
import { parseXml, type XmlElement } from "../../host/xml.ts";
import { agPsd, COLOUR_MODE, type PsdLayer } from "../../layers/ag_psd.ts";
import { MOST_XML_BYTES } from "../../layers/ora_read.ts";
import { resourcesOfPsd, withResources } from "../../layers/psd_resources.ts";
import { zipEntries, zipSource } from "../../layers/zip.ts";
import { checkHeaders, headersOf } from "./headers.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps, loss } from "./keeper.ts";

/** What every layer has: its pixels, place and name, and Photoshop's bookkeeping. */
const PLAIN_FIELDS =
  /^(top|left|bottom|right|name|nameSource|rawData|id|timestamp|referencePoint|blendingRanges|version|linkGroupEnabled)$/;
/** The values of settings that are at rest, besides false, 0 and nothing. */
const AT_REST: Readonly<Record<string, unknown>> = {
  opacity: 1,
  fillOpacity: 1,
  blendMode: "normal",
  layerColor: "none",
  blendClippendElements: true,
  transparencyShapesLayer: true,
};
/** Resources that describe the old layers or pixels: the selected layers, groups, thumbnails and the writer's version. */
const STALE_RESOURCES: readonly number[] = [1024, 1026, 1033, 1036, 1057, 1069, 1072];

function isSet(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(isSet) : Boolean(value);
}

function refuseSettings(layer: PsdLayer, at: number): void {
  if (layer.children) throw loss(`its group "${layer.name}"`, "-flatten");
  // The background is a layer whose transparency and place are locked.
  const isBackground = at === 0 && layer.rawData?.channels.every(({ id }) => id >= 0);
  const [setting] =
    Object.entries(layer).find(([key, value]) =>
      !PLAIN_FIELDS.test(key) && !(isBackground && /protected/i.test(key)) &&
      (key in AT_REST ? value !== AT_REST[key] : key === "mask" || isSet(value))
    ) ?? [];
  const words = setting && (setting === "hidden" ? "visibility" : setting.replace(/[A-Z]/g, " $&").toLowerCase());
  if (words) throw loss(`the ${words} of its layer "${layer.name}"`, "-flatten");
  if (layer.right === layer.left) throw loss(`its empty layer "${layer.name}"`, "-flatten");
}

/** Keeps a Photoshop document's. */
export async function keepPsd(edit: Edit): Promise<Keeping> {
  const { original, told, settings } = edit, headers = await headersOf(edit, original);
  const file = contentsOf(original), reading = { useRawData: true, skipLinkedFilesData: true, skipThumbnail: true };
  const psd = (await agPsd()).readPsd(file, reading), isGrey = psd.colorMode === COLOUR_MODE.grey;
  if (!isGrey && psd.colorMode !== COLOUR_MODE.rgb && !told.colours) throw loss("its colour model", "-colorspace sRGB");
  if (psd.bitsPerChannel === 32 && settings.depth === undefined) throw loss("some of its 32 bits a sample", "-depth");
  const alpha = psd.rawCompositeDataInfo?.globalAlpha || psd.children?.length ? 1 : 0;
  if (psd.channels! > (isGrey ? 1 : 3) + alpha && !told.colours) throw loss("its extra channels");
  if (!told.frames) psd.children?.forEach(refuseSettings);
  const written: readonly number[] = [...Object.values(RESOURCE), ...STALE_RESOURCES];
  const others = keeps(told, "other") ? resourcesOfPsd(file).filter(({ id }) => !written.includes(id)) : [];
  return {
    write: amending(async (edited) => {
      await checkHeaders(edit, headers, edited);
      const present = resourcesOfPsd(edited).map(({ id }) => id);
      return withResources(edited, others.filter(({ id }) => !present.includes(id)).map(({ bytes }) => bytes));
    }),
  };
}

const PLAIN_ATTRIBUTES = /^(name|src|x|y|selected|isolation)$/;
const ATTRIBUTES_AT_REST: Readonly<Record<string, RegExp>> = {
  opacity: /^1(\.0*)?$/,
  visibility: /^visible$/,
  "composite-op": /^svg:src-over$/,
};

function refuseAttributes({ name, attributes }: XmlElement): void {
  const [setting] =
    Object.entries(attributes).find(([key, value]) =>
      !PLAIN_ATTRIBUTES.test(key) && !(ATTRIBUTES_AT_REST[key] ?? /^false$/).test(value)
    ) ?? [];
  if (setting) throw loss(`the ${setting} of its ${name} "${attributes.name ?? ""}"`, "-flatten");
}

/** Keeps an OpenRaster file's. */
export async function keepOra(edit: Edit): Promise<Keeping> {
  const { original, told, context } = edit;
  if (told.frames) return {};
  const entries = zipEntries(original), xml = zipSource(original, entries.get("stack.xml")!, MOST_XML_BYTES);
  const image = await parseXml(new TextDecoder().decode(readExactly(xml, 0, xml.size)), context.limits);
  const layers = image.children.flatMap(({ children }) => children);
  const other = layers.find(({ name, attributes: { src } }) => name !== "layer" || !/\.png$/i.test(src));
  if (other) throw loss(`its ${other.name === "stack" ? "group" : other.name} "${other.attributes.name}"`, "-flatten");
  [...image.children, ...layers].forEach(refuseAttributes);
  const used = [
    "mimetype",
    "stack.xml",
    "mergedimage.png",
    "Thumbnails/thumbnail.png",
    ...layers.map(({ attributes }) => attributes.src),
  ];
  const extra = entries.keys().find((name) => !name.endsWith("/") && !used.includes(name));
  if (extra && keeps(told, "other")) throw loss(`the file ${extra} in it`, "-strip");
  const headers = await headersOf(edit, original);
  return { write: amending((edited) => checkHeaders(edit, headers, edited)) };
}
