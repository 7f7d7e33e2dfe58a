// The procedure that GIMP 2.10 calls. Its dialog is a script, made by `script.ts`.
import { GROUP_PREFIX, makeLayers, readRequest, REQUEST_PARAMETERS } from "../../../lib/cli/editors/request.ts";
import { messageOf, ToolError, UsageError } from "../../../lib/core/errors.ts";
import { cleanUpLater, removeQuietly } from "../../../lib/host/cleanup.ts";
import { joinPath } from "../../../lib/host/paths.ts";
import { system } from "../../../lib/host/system.ts";
import { Gimp, STATUS } from "./connection.ts";
import { addResult, exportLayers, NON_INTERACTIVE, NONE, type Placed } from "./image.ts";
import { HungUp, MESSAGE, pack, packCall, TYPE, type Typed, type Value } from "./wire.ts";

/** Its name in GIMP's database. */
const PROCEDURE = "plug-in-marey";
/** The same with two more arguments. GIMP 2.10 has no optional ones, and scripts call the first. */
export const FULL_PROCEDURE = "plug-in-marey-with-options";
const PLUG_IN = 1, ERRORS_ARE_OURS = 1;

type Declared = readonly [type: number, name: string, help: string];

const ARGUMENTS: readonly Declared[] = [
  [TYPE.integer, "run-mode", "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1) }"],
  [TYPE.image, "image", "The image, or -1 for none"],
  [TYPE.text, "clip", "A file, folder or pattern; empty for the image's visible layers"],
  [TYPE.text, "mode", REQUEST_PARAMETERS.mode.help],
  [TYPE.integer, "poses", REQUEST_PARAMETERS.poses.help],
  [TYPE.float, "threshold", REQUEST_PARAMETERS.threshold.help],
  [TYPE.text, "align", REQUEST_PARAMETERS.align.help],
];
const MORE_ARGUMENTS: readonly Declared[] = [
  [TYPE.integer, "use-selection", "Whether the selection marks the subject, on the active layer"],
  [TYPE.text, "options", "The mode's other parameters, as NAME=VALUE; NAME=VALUE"],
];
const RESULTS: readonly Declared[] = [
  [TYPE.image, "result-image", "The image that got the group, which may be a new one"],
  [TYPE.layer, "group", "The group of layers"],
];

function declare(gimp: Gimp, name: string, declared: readonly Declared[]): void {
  const texts = [
    "Make a chronophotograph",
    "Adds it as a group of masked layers.",
    "marey",
    "MIT",
    "",
    undefined,
    undefined,
  ];
  const signature = [declared.length, RESULTS.length, ...declared.flat(), ...RESULTS.flat()];
  gimp.send(pack(MESSAGE.install, name, ...texts, PLUG_IN, ...signature));
}

/** A script's dialog lends its own progress bar, which has no Cancel. Without that one, GIMP shows one that has. */
function startProgress(gimp: Gimp): void {
  try {
    gimp.call("gimp-progress-uninstall", PROCEDURE);
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
  }
  gimp.call("gimp-progress-init", "marey", NONE);
}

function showProgress(gimp: Gimp, stage: string, share?: number): void {
  gimp.call("gimp-progress-set-text", `marey: ${stage}`);
  if (share === undefined) gimp.call("gimp-progress-pulse");
  else gimp.call("gimp-progress-update", share);
}

async function perform(gimp: Gimp, values: readonly Value[]): Promise<Placed> {
  const [runMode, image, clip] = values as [number, number, string], [mode, poses, threshold, align] = values.slice(3);
  const [usesSelection, typed] = values.slice(ARGUMENTS.length) as [number?, string?];
  const options = (typed ?? "").split(";").map((pair) => pair.trim().replace(/\s*=\s*/, "=")).filter(Boolean);
  const request = readRequest({ mode, poses, threshold, align }), warnings: string[] = [];
  if (image === NONE && !clip) throw new UsageError("expected an image or a clip");
  const folder = system.makeTempDirSync({ prefix: "marey-editor-" }), path = joinPath(folder, "result.psd");
  using _ = cleanUpLater(() => removeQuietly(folder));
  gimp.call("gimp-plugin-set-pdb-error-handler", ERRORS_ARE_OURS);
  startProgress(gimp);
  const selected = clip ? {} : exportLayers(gimp, image, folder, (at) => showProgress(gimp, "saving the layers", at));
  await makeLayers(clip || folder, path, { ...request, options, ...usesSelection && selected }, (news) => {
    if ("warning" in news) warnings.push(news.warning);
    else showProgress(gimp, news.stage, news.share);
  });
  showProgress(gimp, "adding the layers");
  const placed = addResult(gimp, image, path, GROUP_PREFIX + request.mode);
  if (runMode !== NON_INTERACTIVE && placed.image !== image) gimp.call("gimp-display-new", placed.image);
  gimp.call("gimp-displays-flush");
  if (warnings.length > 0) gimp.call("gimp-message", warnings.join("\n\n"));
  return placed;
}

async function answer(gimp: Gimp, values: readonly Value[]): Promise<Typed[]> {
  try {
    const { image, group } = await perform(gimp, values);
    return [[TYPE.status, STATUS.succeeded], [TYPE.image, image], [TYPE.layer, group]];
  } catch (error) {
    if (error instanceof HungUp) throw error;
    return [[TYPE.status, STATUS.failed], [TYPE.text, `marey: ${messageOf(error)}`]];
  }
}

/** Talks to GIMP on stdin and stdout. `purpose` is the word that GIMP passes: `-query` or `-run`. */
export async function serveGimp(purpose: string): Promise<void> {
  const gimp = new Gimp();
  try {
    if (purpose === "-query") {
      declare(gimp, PROCEDURE, ARGUMENTS);
      declare(gimp, FULL_PROCEDURE, [...ARGUMENTS, ...MORE_ARGUMENTS]);
    }
    if (purpose === "-run") {
      gimp.reader.skipConfig();
      gimp.send(packCall(MESSAGE.return, PROCEDURE, await answer(gimp, gimp.reader.call(MESSAGE.run))));
    }
    gimp.send(pack(MESSAGE.quit));
  } catch (error) {
    if (!(error instanceof HungUp)) throw error;
  }
}
