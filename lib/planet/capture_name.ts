// What the name of a capture tells, and the names that WinJUPOS reads.

/** What a capture program has put into a file's name. */
export interface CaptureName {
  /** In milliseconds since 1970. */
  readonly time: number;
  /** WinJUPOS names hold the middle of a capture, FireCapture's own its start. */
  readonly marks: "start" | "middle";
  readonly filter?: string;
}

const FIRECAPTURE = /(?<!\d)(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(?!\d)(?:_([a-z][a-z\d]*)$)?/i;
const WINJUPOS = /^(\d{4})-(\d\d)-(\d\d)-(\d\d)(\d\d)[_.](\d)(?!\d)/;
const TENTH_OF_A_MINUTE = 6000;

/** Reads `yyyymmdd_hhmmss_f` or `yyyy-mm-dd-hhmm_t` as UTC from a name without its ending. */
export function readCaptureName(stem: string): CaptureName | undefined {
  const middle = WINJUPOS.exec(stem),
    [, year, month, day, hour, minute, rest, filter] = middle ??
      FIRECAPTURE.exec(stem) ?? [];
  const second = middle ? String(6 * Number(rest)).padStart(2, "0") : rest;
  const text = `${year}-${month}-${day}T${hour}:${minute}:${second}`, time = Date.parse(`${text}Z`);
  // Parsing alone would take 30 February for a day in March.
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(text)) return undefined;
  return { time, marks: middle ? "middle" : "start", filter };
}

/** A time as WinJUPOS reads it from the start of a name: UTC to a tenth of a minute, as in `2024-01-03-2115_5`. */
export function winjuposTime(time: number): string {
  const date = new Date(Math.round(time / TENTH_OF_A_MINUTE) * TENTH_OF_A_MINUTE), text = date.toISOString();
  return `${text.slice(0, 10)}-${text.slice(11, 13)}${text.slice(14, 16)}_${date.getUTCSeconds() / 6}`;
}
