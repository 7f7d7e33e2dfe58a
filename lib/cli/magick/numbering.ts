// Numbers in file names, such as `frame%03d.png`.

const NUMBER = /%%|%(0?\d{0,2})([dox])/g;
const RADIX: Readonly<Record<string, number>> = { d: 10, o: 8, x: 16 };

/** Whether a name has a place for a number. */
export function isNumbered(name: string): boolean {
  return [...name.matchAll(NUMBER)].some(([whole]) => whole !== "%%");
}

/** The name with a number put in. */
export function numbered(name: string, number: number): string {
  return name.replace(
    NUMBER,
    (whole, width: string, radix: string) =>
      whole === "%%" ? "%" : number.toString(RADIX[radix]).padStart(Number(width), "0"),
  );
}
