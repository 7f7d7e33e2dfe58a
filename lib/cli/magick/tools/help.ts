// The help of the ImageMagick-style tools, made from the table of options.
import { helpFlags, helpList } from "../../help.ts";
import { SUMMARIES } from "../../summaries.ts";
import { COMMAND_FLAGS } from "../parse/double_dash.ts";
import type { Option } from "../options/option.ts";
import { INERT_OPTIONS } from "../options/inert.ts";
import { optionTable, SUBJECTS } from "../options/table.ts";

/** How each tool is called. */
export const USAGES: Readonly<Record<string, string>> = {
  convert: "[INPUT | OPTION]… OUTPUT",
  mogrify: "[OPTION]… FILE…",
  identify: "[-format TEXT] [-verbose] [-ping] FILE…",
  compare: "[-metric TYPE] [-fuzz DISTANCE] [OPTION]… IMAGE OTHER DIFFERENCE",
  composite: "[OPTION]… OVERLAY BASE [MASK] OUTPUT",
  montage: "[INPUT | OPTION]… OUTPUT",
  conjure: "[-KEY VALUE]… SCRIPT…",
  animate: "[INPUT | OPTION]…",
  display: "[INPUT | OPTION]…",
  import: "[-window ID] [OPTION]… OUTPUT",
};

/** The forms of an option, such as `-crop GEOMETRY` or `-dither METHOD, +dither`. */
export function optionSyntax({ name, minus, plus }: Option): string {
  const forms = [["-", minus], ["+", plus]].filter(([, syntax]) => syntax !== undefined);
  return forms.map(([sign, syntax]) => `${sign}${name} ${syntax}`.trimEnd()).join(", ") || `-${name}`;
}

function rows(heading: string, options: readonly Option[]): string {
  return helpList(heading, options.map((option) => [optionSyntax(option), option.help]));
}

/** All options under their headings: those that are done by subject, then the ignored and the refused ones. */
export function optionGroups(): [heading: string, options: Option[]][] {
  const done = Object.values(SUBJECTS).flat(), names = new Set(done.map(({ name }) => name));
  const all = [...INERT_OPTIONS.filter(({ name }) => !names.has(name)), ...done];
  const ofKind = (kind: Option["kind"]): Option[] => all.filter((option) => option.kind === kind);
  return [
    ...Object.entries(SUBJECTS).map(([subject, options]): [string, Option[]] => [
      subject,
      options.filter(({ kind }) => kind === "setting" || kind === "operator"),
    ]),
    ["Accepted with no effect", ofKind("ignored")],
    ["Refused", ofKind("refused")],
  ];
}

/** The text of `marey list options`. */
export function optionListing(): string {
  return optionGroups().map(([heading, options]) => rows(heading, options)).join("");
}

/** The options that matter most to a tool. Its help lists these in place of all. */
const FEATURED: Readonly<Record<string, string>> = {
  mogrify: "path format quality strip verbose quiet",
  identify: "format verbose ping regard-warnings precision units quiet",
  compare: "metric fuzz channel highlight-color lowlight-color compose verbose precision",
  composite: "compose gravity geometry dissolve blend watermark displace stereo",
};

/** The text of `marey TOOL --help`. `own` are the options that only this tool has. */
export function toolHelp(tool: string, own: readonly Option[] = []): string {
  const table = optionTable(), featured = FEATURED[tool]?.split(" ").map((name) => table.get(name)!);
  const shared = featured || tool === "conjure" ? [] : optionGroups().slice(0, -2);
  // A single dash starts one of ImageMagick's options here.
  const flags = Object.entries(COMMAND_FLAGS).map(([name, flag]) => [name, { ...flag, short: undefined }]);
  return [
    `${SUMMARIES[tool]}.\n\nUsage: marey ${tool} ${USAGES[tool]}\n`,
    rows(`Options of ${tool}`, [...own, ...featured ?? []]),
    featured ? "\nThe options of convert work here too.\n" : "",
    ...shared.map(([heading, options]) =>
      rows(heading, options.filter(({ name }) => !own.some((option) => option.name === name)))
    ),
    helpFlags("Anywhere in the command", Object.fromEntries(flags)),
    "\nSee also: marey help OPTION, marey list options\n",
  ].join("");
}
