import { definitionsIn, stackWithin } from "../core/definition.ts";
import { explainPermission, MareyError, messageOf, PluginError } from "../core/errors.ts";
import { importUnseen } from "../host/runtime.ts";

/** The modules that export built-in definitions. The specifiers are literal, so that a bundle holds them all. */
const BUILT_IN_HOMES: Readonly<Record<string, () => Promise<object>>> = {
  "marey:register": () => import("../register/home.ts"),
  "marey:calibration": () => import("../operators/calibration/home.ts"),
  "marey:codecs": () => import("../codecs/mod.ts"),
  "marey:composing": () => import("../operators/composing/home.ts"),
  "marey:delegates": () => import("../host/delegates/mod.ts"),
  "marey:demo": () => import("../demo/frame.ts"),
  "marey:drawing": () => import("../operators/drawing/home.ts"),
  "marey:engine": () => import("../engine/home.ts"),
  "marey:geometry": () => import("../operators/geometry/home.ts"),
  "marey:layers": () => import("../layers/home.ts"),
  "marey:lists": () => import("../operators/lists/home.ts"),
  "marey:looks": () => import("../scene/looks/home.ts"),
  "marey:modes": () => import("../../plugins/mod.ts"),
  "marey:scene": () => import("../scene/home.ts"),
  "marey:neighbourhood": () => import("../operators/neighbourhood/home.ts"),
  "marey:shots": () => import("../shots/home.ts"),
  "marey:sky": () => import("../sky/home.ts"),
  "marey:stars": () => import("../register/stars/home.ts"),
  "marey:palette": () => import("../operators/tone/palette.ts"),
  "marey:planet": () => import("../planet/home.ts"),
  "marey:anchors": () => import("../register/anchors/home.ts"),
  "marey:averages": () => import("../averages/home.ts"),
  "marey:video": () => import("./video/collecting.ts"),
  "marey:tone": () => import("../operators/tone/home.ts"),
};

/** What each plug-in's function has returned. It is called once a thread, so that its definitions stay the same. */
const made = new WeakMap<object, unknown>();

/**
 * What a plug-in defines. That is the module itself, unless it has only a function as its default export, or is one:
 * then it is what the function returns when it is given the plug-in interface.
 */
export async function exportsOfPlugin(plugin: object): Promise<object> {
  const define: unknown = typeof plugin === "function" ? plugin : Reflect.get(plugin, "default");
  if (typeof define !== "function" || definitionsIn({ ...plugin, define }).length > 0) return plugin;
  const marey = await import("../plugin_api.ts");
  if (!made.has(define)) made.set(define, define(marey));
  return [await made.get(define)];
}

/** Imports a built-in module by its name, or a plug-in by its URL. */
export async function importHome(home: string): Promise<object> {
  if (Object.hasOwn(BUILT_IN_HOMES, home)) return await BUILT_IN_HOMES[home]();
  if (home === import.meta.url) {
    throw new PluginError("workers cannot import a definition from a bundle; leave out its home");
  }
  try {
    return await exportsOfPlugin(await importUnseen(home) as object);
  } catch (thrown) {
    const error = explainPermission(thrown);
    if (error instanceof MareyError) throw error;
    const message = messageOf(error), stack = stackWithin(error, home);
    const lines = [
      message,
      ...stack.filter((line) => !message.includes(line.trim()) && !/ext:|homes\.ts|plugins\.ts/.test(line)),
    ];
    throw new PluginError(`cannot load the plug-in ${home}: ${lines.join("\n")}`, { cause: error });
  }
}
