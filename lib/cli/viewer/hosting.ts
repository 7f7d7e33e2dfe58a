// What the tools with a page have in common: the server's flags, and telling the user where the page is.
import * as parameter from "../../core/parameter_types.ts";
import type { Parameter, Values } from "../../core/parameters.ts";
import { openBrowser } from "../../darkroom/server/browser.ts";
import { type Application, Site } from "../../darkroom/server/site.ts";
import { flagValues, readFlag } from "../../pipeline/command/flags.ts";
import { say } from "../terminal.ts";

export const HOSTING_FLAGS: { readonly open: Parameter<boolean>; readonly port: Parameter<number> } = {
  open: parameter.boolean({ default: true, help: "Open the page in a browser; --no-open only prints its address" }),
  port: parameter.integer({ min: 0, max: 65535, default: 0, help: "The port on 127.0.0.1; 0 takes a free one" }),
};

export type Hosting = Values<typeof HOSTING_FLAGS>;

/** Takes the server's flags out of a command line. */
export function splitHosting(words: readonly string[]): { hosting: Hosting; rest: string[] } {
  const given: Record<string, string> = {}, rest: string[] = [];
  for (let at = 0; at < words.length;) {
    if (/^--(no-open|open|port)(=|$)/.test(words[at]) && words[at - 1] !== "--") {
      const { name, value, next } = readFlag(words, at, HOSTING_FLAGS);
      [given[name], at] = [value, next];
    } else rest.push(words[at++]);
  }
  return { hosting: flagValues(given, HOSTING_FLAGS), rest };
}

/** Starts serving, prints the address, and opens it. `opened` says whether a browser was started. */
export function host(application: Application, { open, port }: Hosting): { site: Site; opened: boolean } {
  const site = new Site(application, port), opened = open && openBrowser(site.ticketUrl);
  say(`${opened ? "Opening" : "Open"} ${site.url} (Ctrl-C, or closing the last tab, ends marey)`);
  return { site, opened };
}

/** Serves until the last tab closes. */
export async function hostUntilDeserted(application: Application, hosting: Hosting): Promise<void> {
  await using site = host(application, hosting).site;
  await site.deserted();
}
