// A connection to an X server, through the package `x11`, which also reads `.Xauthority`. It ships no types.
import { explainPermission, messageOf, ToolError, UsageError } from "../../core/errors.ts";
import { statIfThere } from "../files.ts";
import { builtIn, importPackage } from "../runtime.ts";
import { system } from "../system.ts";

/** How pixel values stand for colours. */
export interface Visual {
  readonly class: number;
  readonly map_ent: number;
  readonly red_mask: number;
  readonly green_mask: number;
  readonly blue_mask: number;
}

interface Screen {
  readonly root: number;
  readonly default_colormap: number;
  readonly white_pixel: number;
  readonly black_pixel: number;
  readonly pixel_width: number;
  readonly pixel_height: number;
  readonly depths: Readonly<Record<number, Readonly<Record<number, Visual>>>>;
}

/** What the server says of itself. */
export interface Server {
  readonly screen: readonly Screen[];
  /** 1 for big-endian. */
  readonly image_byte_order: number;
  readonly format: Readonly<Record<number, { readonly bits_per_pixel: number; readonly scanline_pad: number }>>;
}

/** A key, a button or a move of the pointer. */
export interface InputEvent {
  readonly name: string;
  /** The key or the button. */
  readonly keycode: number;
  /** The child of the root that is under the pointer, or 0. */
  readonly child: number;
  readonly rootx: number;
  readonly rooty: number;
}

interface Replies {
  GetGeometry: { width: number; height: number; borderWidth: number };
  GetImage: { depth: number; visualId: number; data: Uint8Array };
  GetInputFocus: unknown;
  GetKeyboardMapping: number[][];
  GetProperty: { type: number; data: Uint8Array };
  GetWindowAttributes: { visual: number; klass: number; mapState: number; colormap: number };
  GrabKeyboard: number;
  GrabPointer: number;
  InternAtom: number;
  QueryColors: { red: number; green: number; blue: number }[];
  QueryTree: { parent: number; children: number[] };
  TranslateCoordinates: { destX: number; destY: number };
}

type Order =
  | "Bell"
  | "CreateGC"
  | "CreateGlyphCursor"
  | "OpenFont"
  | "PolyRectangle"
  | "RaiseWindow"
  | "UngrabKeyboard"
  | "UngrabPointer";

type Client = Record<keyof Replies | Order, (...values: unknown[]) => void> & {
  readonly screenNum: number | string;
  readonly stream?: { destroy(): void };
  AllocID(): number;
  on(event: "event", listener: (event: InputEvent) => void): void;
  on(event: "error" | "end", listener: (error?: Error & { error?: number }) => void): void;
};

type Connect = (options: object, done: (error: Error | undefined, server: Server) => void) => Client;

/** The server has refused a request, as it does for a window that is gone. */
export class Refusal extends ToolError {}

function checkName(display: string): void {
  const [, host, number] = /^(.*):(\d+)(?:\.\d+)?$/.exec(display) ?? [];
  if (number === undefined) throw new UsageError(`expected an X display such as :0 or host:0.0, got "${display}"`);
  if (host === "" && system.build.os === "linux" && !statIfThere(`/tmp/.X11-unix/X${number}`)) {
    throw new ToolError(`cannot open the display ${display}: no X server runs there`);
  }
}

/** One screen of an X server. */
export class Connection implements Disposable {
  readonly server: Server;
  readonly screen: Screen;
  readonly #client: Client;
  /** Rejects once the server has gone or the work is stopped. */
  readonly #broken: Promise<never>;

  private constructor(client: Client, server: Server, broken: Promise<never>) {
    this.server = server;
    this.screen = server.screen[Number(client.screenNum)];
    this.#client = client;
    this.#broken = broken;
  }

  /** Connects to a display such as `:0`. */
  static async open(display: string, signal?: AbortSignal): Promise<Connection> {
    checkName(display);
    signal?.throwIfAborted();
    // The package needs both for the cookie, and would wait for ever if Deno refused them there.
    builtIn("node:os").hostname();
    builtIn("node:os").homedir();
    const { createClient } = (await importPackage<{ default: { createClient: Connect } }>("npm:x11@4.2.2")).default;
    const ready = Promise.withResolvers<Server>(), broken = Promise.withResolvers<never>();
    const fail = (error?: Error): void => {
      const reason = messageOf(error ?? "it has closed the connection").replace(/^X server connection failed: /, "")
        .trim();
      const explained = explainPermission(error);
      broken.reject(explained === error ? new ToolError(`cannot use the display ${display}: ${reason}`) : explained);
    };
    const options = { display: display.replace(/^unix:/, ":"), shm: false, disableBigRequests: true };
    const client = createClient(options, (error, server) => error ? fail(error) : ready.resolve(server));
    // An error with a code is the refusal of an order, none of which is essential.
    client.on("error", (error) => error?.error === undefined && fail(error));
    client.on("end", () => fail());
    signal?.addEventListener("abort", () => broken.reject(signal.reason), { once: true });
    try {
      const connection = new Connection(client, await Promise.race([ready.promise, broken.promise]), broken.promise);
      if (connection.screen) return connection;
      throw new ToolError(`the display ${display} has no screen ${client.screenNum}`);
    } catch (error) {
      client.stream?.destroy();
      throw error;
    }
  }

  /** Waits for something, unless the connection breaks first. */
  #unlessBroken<Value>(
    start: (resolve: (value: Value) => void, reject: (error: unknown) => void) => void,
  ): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.#broken.catch(reject);
      start(resolve, reject);
    });
  }

  /** Sends a request, and returns its reply. */
  ask<Name extends keyof Replies>(name: Name, ...values: unknown[]): Promise<Replies[Name]> {
    return this.#unlessBroken((resolve, reject) =>
      this.#client[name](...values, (error: Error | null, reply: Replies[Name]) => {
        if (error) reject(new Refusal(`the X server refused ${name}: ${error.message}`));
        else resolve(reply);
        // This tells the package that the error is dealt with.
        return true;
      })
    );
  }

  /** Sends a request that has no reply. */
  order(name: Order, ...values: unknown[]): void {
    this.#client[name](...values);
  }

  /** Has the server make something, and returns its id. */
  create(name: Order, ...values: unknown[]): number {
    const id = this.#client.AllocID();
    this.order(name, id, ...values);
    return id;
  }

  /** Waits until the server has carried out all orders. */
  async sync(): Promise<void> {
    await this.ask("GetInputFocus");
  }

  /** The events from now on. */
  events(): ReadableStream<InputEvent> {
    let wanted = true;
    return new ReadableStream({
      start: (queue) => {
        this.#client.on("event", (event) => wanted && queue.enqueue(event));
        this.#broken.catch((error) => queue.error(error));
      },
      cancel: () => void (wanted = false),
    });
  }

  /** Closes the connection, which also ends its grabs. */
  [Symbol.dispose](): void {
    this.#client.stream?.destroy();
  }
}
