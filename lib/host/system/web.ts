// A browser is a system that refuses everything: there, marey works from bytes to bytes.
import { PermissionError } from "../../core/errors.ts";
import type { System } from "./interface.ts";

function noFiles(): never {
  throw new PermissionError("a browser has no files: open bytes or a Blob, and encode the result");
}

function noTemporaryFiles(): never {
  throw new PermissionError("this needs temporary files, which a browser does not have; raise the option memory");
}

function noProcess(): never {
  throw new PermissionError("a browser has no process of its own");
}

/** The system of a page or a web worker. */
export function webSystem(): System {
  const Other = class extends Error {}, stream = { writeSync: noProcess, isTerminal: () => false };
  return {
    build: { os: "browser" },
    errors: {
      NotCapable: PermissionError,
      NotFound: Other,
      BrokenPipe: Other,
      AlreadyExists: Other,
      PermissionDenied: Other,
    },
    permissions: { querySync: () => ({ state: "denied" }) },
    env: { get: () => undefined },
    args: [],
    mainModule: "",
    stdin: {
      ...stream,
      read: noProcess,
      readSync: noProcess,
      get readable(): never {
        return noProcess();
      },
    },
    stdout: stream,
    stderr: stream,
    SeekMode: { Start: 0, End: 2 },
    Command: class {
      constructor(program: string) {
        throw new PermissionError(`this needs ${program}, and a browser starts no programs`);
      }
      spawn = noProcess;
    },
    open: noFiles,
    openSync: noFiles,
    statSync: noFiles,
    lstatSync: noFiles,
    realPathSync: noFiles,
    readDirSync: noFiles,
    readFileSync: noFiles,
    readTextFileSync: noFiles,
    writeFileSync: noFiles,
    writeTextFileSync: noFiles,
    mkdirSync: noFiles,
    makeTempDirSync: noTemporaryFiles,
    makeTempFileSync: noTemporaryFiles,
    removeSync: noFiles,
    renameSync: noFiles,
    chmodSync: noFiles,
    utimeSync: noFiles,
    cwd: noFiles,
    execPath: noProcess,
    addSignalListener: noProcess,
    unrefTimer(): void {},
    exit: noProcess,
  };
}
