// From a page's tags to the bytes of its directory.
import { concatBytes, viewOf } from "../../core/bytes.ts";
import { ASCII, type Flavour, LONG, LONG8, RATIONAL, SHORT, TYPE_BYTES } from "./directory.ts";

/** A tag with its values as numbers, as bytes in the file's order, or as a directory of its own. */
export type Field =
  | { readonly tag: number; readonly type: number; readonly numbers: readonly number[] }
  | { readonly tag: number; readonly type: number; readonly bytes: Uint8Array }
  | { readonly tag: number; readonly fields: readonly Field[] };

/** A tag that holds text. */
export function textField(tag: number, text: string): Field {
  return { tag, type: ASCII, bytes: new TextEncoder().encode(`${text.replaceAll("\0", "")}\0`) };
}

/** The type of a file's offsets. */
export function offsetType({ offsetBytes }: Flavour): number {
  return offsetBytes === 8 ? LONG8 : LONG;
}

/** Numbers as values of a type. */
export function valueBytes(type: number, numbers: readonly number[], little: boolean): Uint8Array {
  const size = TYPE_BYTES[type], bytes = new Uint8Array(size * numbers.length), view = viewOf(bytes);
  numbers.forEach((value, i) => {
    if (type === RATIONAL) {
      const denominator = Number.isInteger(value) || value > 4e5 ? 1 : 10000;
      view.setUint32(8 * i, Math.round(value * denominator), little);
      view.setUint32(8 * i + 4, denominator, little);
    } else if (size === 8) view.setBigUint64(8 * i, BigInt(value), little);
    else if (size === 4) view.setUint32(4 * i, value, little);
    else view.setUint16(2 * i, value, little);
  });
  return bytes;
}

/** A directory that will lie at an offset, with its long values after it. If `linked`, the next one follows them. */
export function directoryBytes(fields: readonly Field[], flavour: Flavour, offset: number, linked = false): Uint8Array {
  const { little, offsetBytes } = flavour, wide = offsetType(flavour), values: Uint8Array[] = [];
  const count = valueBytes(offsetBytes === 8 ? LONG8 : SHORT, [fields.length], little);
  let end = offset + count.length + fields.length * (4 + 2 * offsetBytes) + offsetBytes;
  const append = (bytes: Uint8Array): Uint8Array => {
    const place = valueBytes(wide, [end], little);
    values.push(bytes, new Uint8Array(bytes.length % 2));
    end += bytes.length + bytes.length % 2;
    return place;
  };
  const entries = fields.toSorted((a, b) => a.tag - b.tag).flatMap((field) => {
    const type = "type" in field ? field.type : wide;
    const bytes = "fields" in field
      ? append(directoryBytes(field.fields, flavour, end))
      : "bytes" in field
      ? field.bytes
      : valueBytes(type, field.numbers, little);
    return [
      valueBytes(SHORT, [field.tag, type], little),
      valueBytes(wide, [bytes.length / TYPE_BYTES[type]], little),
      bytes.length > offsetBytes ? append(bytes) : concatBytes([bytes, new Uint8Array(offsetBytes - bytes.length)]),
    ];
  });
  return concatBytes([count, ...entries, valueBytes(wide, [linked ? end : 0], little), ...values]);
}
