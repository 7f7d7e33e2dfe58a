import { RUNTIME } from "./runtime.ts";
import type { System } from "./system/interface.ts";
import { nodeSystem } from "./system/node.ts";
import { webSystem } from "./system/web.ts";

export type { ChildProcess, CommandStatus, DirEntry, FileInfo, Permission, Signal } from "./system/interface.ts";

/** The files, programs and process of whichever runtime this is. */
export const system: System = RUNTIME === "Deno" ? Deno : RUNTIME === "Node" ? nodeSystem() : webSystem();
