// The page's entry. One page serves as the viewer and as the darkroom.
import type { Setup } from "../shared/protocol.ts";
import { ask, connect } from "./server.ts";
import { startStudio } from "./studio/studio.ts";
import { showEnded } from "./ui/shell.ts";
import { restoreTheme } from "./ui/theme.ts";
import { startViewer } from "./viewer/viewer.ts";

restoreTheme();
const setup = await ask<Setup>("setup");
connect(setup.tool === "darkroom" ? startStudio(setup) : startViewer(setup), showEnded);
