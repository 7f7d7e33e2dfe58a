import { VERSION } from "../../core/version.ts";
import { system } from "../../host/system.ts";
import { loadCatalogue } from "../../pipeline/plugins.ts";
import { ownCommand } from "../own_command.ts";
import { type Field, fieldsOf } from "./fields.ts";
import { GROUP_PREFIX, readRequest, type Request, REQUEST_PARAMETERS, TOO_FEW_LAYERS } from "./request.ts";

/** The name of the file that holds the setup in an installed plug-in's folder. */
export const SETUP_FILE = "setup.json";

interface ModeOffer {
  readonly name: string;
  readonly summary: string;
  /** Which of the fields that every dialog has it heeds. `subject` stands for the selection. */
  readonly takes: readonly string[];
  /** Its other parameters. */
  readonly fields: readonly Field[];
}

/** All that a plug-in knows of marey, so that it needs no table of its own. */
export interface Setup {
  readonly version: string;
  readonly command: readonly string[];
  /** Where to look for ffmpeg and the like, besides the editor's own PATH. */
  readonly path: string;
  /** The default comes first, here and in `alignments`. */
  readonly modes: readonly ModeOffer[];
  readonly alignments: readonly string[];
  readonly defaults: Request;
  readonly mostPoses: number;
  readonly groupPrefix: string;
  readonly tooFewLayers: string;
}

/** The setup that points at this marey. */
export async function currentSetup(): Promise<Setup> {
  const defaults = readRequest({}), catalogue = await loadCatalogue();
  const modes = catalogue.filter(({ kind }) => kind === "mode").map((mode): ModeOffer => ({
    name: mode.name,
    summary: mode.summary ?? "",
    takes: [...Object.keys(defaults), "subject"].filter((field) => field in (mode.parameters ?? {})),
    fields: fieldsOf(mode, catalogue),
  }));
  const rank = ({ name, takes }: ModeOffer): number => name === defaults.mode ? 0 : takes.length > 0 ? 1 : 2;
  return {
    version: VERSION,
    command: ownCommand(),
    path: system.env.get("PATH") ?? "",
    modes: modes.sort((a, b) => rank(a) - rank(b)),
    alignments: [...new Set([defaults.align, ...REQUEST_PARAMETERS.align.choices!])],
    defaults,
    mostPoses: REQUEST_PARAMETERS.poses.max!,
    groupPrefix: GROUP_PREFIX,
    tooFewLayers: TOO_FEW_LAYERS,
  };
}
