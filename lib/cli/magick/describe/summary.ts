// The one line that `identify` prints for an image.
import { depthOf, hasAlpha, type Header } from "../../../core/frame.ts";
import { fileBytes, headerFact, originOf, paletteSize, type Subject } from "./facts.ts";
import { bytesText } from "./numbers.ts";

/** ImageMagick ends the line with two clocks. They stay, so that scripts find each field in its place. */
function clocks(): string {
  const seconds = performance.now() / 1000;
  return `0.000u ${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(3).padStart(6, "0")}`;
}

/** ImageMagick names the type only where the format states it. */
function statedType(header: Header): string | undefined {
  const { channels, meta: { format = "" } } = header;
  if (/^(pam|pfm|miff)$/.test(format) && channels > 2) return hasAlpha(header) ? "TrueColorAlpha" : "TrueColor";
  if (channels > 1 || !/^(png|jpeg|p[abfgn]m|tiff|miff)$/.test(format)) return undefined;
  return depthOf(header) === 1 && format !== "png" ? "Bilevel" : "Grayscale";
}

/** The name, format, size, page, depth, colours and bytes. Only the last image of a file shows the bytes. */
export function summaryOf(subject: Subject): string {
  const { image: { header, index }, list, settings } = subject, { path, scene = 0 } = originOf(header.meta);
  const bytes = header.meta.index === undefined || index + 1 === list.length ? fileBytes(header) : 0;
  const fact = (name: string): string | undefined => headerFact(name, subject), colours = paletteSize(header);
  const fields = [
    scene > 0 || (list.length ?? (header.meta.index === undefined ? 1 : 2)) > 1 ? `${path}[${scene}]` : path,
    ...["magick", "dimensions", "geometry"].map(fact),
    `${fact("depth")}-bit`,
    statedType(header),
    fact("colorspace"),
    colours && `${colours}c`,
    bytes && bytesText(bytes, settings.precision, 1024),
    clocks(),
  ];
  return `${fields.filter(Boolean).join(" ")}\n`;
}
