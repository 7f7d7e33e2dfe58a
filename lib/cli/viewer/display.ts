import { view } from "./view.ts";

export { OPTIONS } from "./view_options.ts";

/** `marey display`. */
export function main(words: readonly string[]): Promise<void> {
  return view("display", words);
}
