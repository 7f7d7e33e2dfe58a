// The options that steer the input x:WINDOW. Each stands for a define.
import type { Call, Option } from "./option.ts";
import { readInteger, readNumber } from "../parse/values.ts";

/** An option that sets `x:NAME` to its argument, or if it has none, switches that on or off. */
export function screenOption(name: string, minus: string, help: string, check?: (text: string) => unknown): Option {
  function action({ plus, argument, settings, set }: Call): void {
    if (!plus) check?.(argument);
    const { [`x:${name}`]: _earlier, ...defines } = settings.defines;
    set({ defines: plus && minus ? defines : { ...defines, [`x:${name}`]: minus ? argument : String(!plus) } });
  }
  return { name, kind: "setting", minus, plus: "", help, action };
}

/** Their rows of the table. */
export const SCREEN_OPTIONS: readonly Option[] = [
  screenOption("display", "SERVER", "The X server to capture from, such as :0"),
  screenOption("snaps", "N", "Take so many pictures", (text) => readInteger(text, 1)),
  screenOption("pause", "SECONDS", "Wait before each picture", (text) => readNumber(text, 0)),
  screenOption("screen", "", "Capture a window with whatever lies over it"),
  screenOption("descend", "", "Read each inner window with its own colours"),
  screenOption("silent", "", "Ring no bell"),
];
