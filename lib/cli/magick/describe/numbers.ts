// Numbers as ImageMagick prints them.

/** Like C's `%g`: rounded to some significant digits, without trailing zeros. */
export function numberText(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const [mantissa, power] = value.toExponential(digits - 1).split("e"), exponent = Number(power);
  const trimmed = (text: string): string => text.includes(".") ? text.replace(/\.?0*$/, "") : text;
  if (exponent >= -4 && exponent < digits) return trimmed(value.toFixed(digits - 1 - exponent));
  return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** An offset, which always has its sign. */
export function signed(offset: number): string {
  return offset < 0 ? `${offset}` : `+${offset}`;
}

/** The size of a file: in bytes while those fit the digits, else in steps of 1000 or 1024. */
export function bytesText(bytes: number, digits: number, step: 1000 | 1024 = 1000): string {
  if (bytes < 10 ** digits) return `${bytes}B`;
  const steps = Math.min(4, Math.floor(Math.log(bytes) / Math.log(step) + 1e-12));
  return `${numberText(bytes / step ** steps, digits)}${steps ? "KMGT"[steps - 1] + (step === 1024 ? "i" : "") : ""}B`;
}
