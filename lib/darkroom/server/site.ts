// The local server behind the page, and its tabs.
import { acceptWebSocket, type HttpServer, serveLoopback } from "../../host/http.ts";
import type { Status } from "../shared/protocol.ts";
import { ASSETS } from "./assets.ts";
import { checkSender, isToken, newToken, SAFETY_HEADERS } from "./guard.ts";
import { failureReply, Refusal, type Routes } from "./replies.ts";

/** What a site serves. */
export interface Application {
  readonly routes: Routes;
  status(): Status;
  /** Is called whenever the status may have changed. The site sets it. */
  onChange: () => void;
  /** Settles once no file is being written. */
  idle(): Promise<void>;
}

/** Milliseconds that a tab has to come back, as it does on reloading. */
const GRACE = 2500;
/** The least milliseconds between two messages to the tabs. Redrawing takes time from the work that it tells of. */
const PACE = 150;

/** Serves an application on the loopback interface, under a secret path. */
export class Site implements AsyncDisposable {
  readonly url: string;
  /** An address that leads to `url` once. It is for a browser's command line, which other users can read. */
  readonly ticketUrl: string;
  readonly #application: Application;
  readonly #server: HttpServer;
  readonly #stop = new AbortController();
  readonly #token = newToken();
  readonly #tabs = new Set<WebSocket>();
  #ticket: string | undefined = newToken();
  #visited = false;
  #quitting = false;
  #tabsChanged = Promise.withResolvers<void>();
  #pacing?: ReturnType<typeof setTimeout>;
  #stale = false;

  constructor(application: Application, port = 0) {
    this.#application = application;
    this.#server = serveLoopback(port, this.#stop.signal, (request) => this.#answer(request));
    const origin = `http://127.0.0.1:${this.#server.addr.port}`;
    this.url = `${origin}/${this.#token}/`;
    this.ticketUrl = `${origin}/${this.#ticket}/`;
    application.onChange = () => this.#announce();
  }

  /** Whether a tab is open. */
  get isWatched(): boolean {
    return this.#tabs.size > 0;
  }

  /** Settles once the last tab has closed or quit, and all is written. It waits `patience` milliseconds for a first tab. */
  async deserted(patience = Infinity): Promise<void> {
    do {
      while (!this.#quitting) {
        if (!await this.#changeWithin(this.isWatched ? Infinity : this.#visited ? GRACE : patience)) break;
      }
      await this.#application.idle();
    } while (this.isWatched && !this.#quitting);
  }

  #changeWithin(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = milliseconds === Infinity ? undefined : setTimeout(() => resolve(false), milliseconds);
      this.#tabsChanged.promise.then(() => {
        clearTimeout(timer);
        resolve(true);
      });
    });
  }

  async #answer(request: Request): Promise<Response> {
    const response = await this.#route(request).catch(failureReply);
    if (response.status === 101) return response;
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.headers.set(name, value);
    return response;
  }

  async #route(request: Request): Promise<Response> {
    checkSender(request, this.#server.addr.port);
    const { pathname, searchParams } = new URL(request.url), [, secret, ...parts] = pathname.split("/");
    const hasTicket = this.#ticket !== undefined && isToken(secret, this.#ticket);
    if (!hasTicket && !isToken(secret, this.#token)) {
      throw new Refusal(403, "this address has no valid token; use the one that marey has printed");
    }
    if (hasTicket) this.#ticket = undefined;
    if (hasTicket || parts.length === 0) {
      return new Response(null, { status: 303, headers: { location: `/${this.#token}/` } });
    }
    const name = `${request.method} ${parts.join("/")}`, route = ASSETS[name] ?? this.#application.routes[name];
    if (name === "GET status" && request.headers.has("upgrade")) return this.#admit(request);
    if (name === "GET status") return Response.json(this.#application.status());
    if (!route) throw new Refusal(404, "there is no such thing here");
    const reply = await route(request, searchParams);
    return reply instanceof Response ? reply : Response.json(reply ?? null);
  }

  #admit(request: Request): Response {
    const { socket, response } = acceptWebSocket(request);
    socket.onopen = () => {
      this.#visited = true;
      this.#tabs.add(socket);
      socket.send(JSON.stringify(this.#application.status()));
      this.#noteChange();
    };
    socket.onmessage = ({ data }) => {
      this.#quitting ||= data === "quit";
      this.#noteChange();
    };
    socket.onclose = () => this.#tabs.delete(socket) && this.#noteChange();
    return response;
  }

  #noteChange(): void {
    this.#tabsChanged.resolve();
    this.#tabsChanged = Promise.withResolvers();
  }

  #announce(): void {
    this.#stale = this.#pacing !== undefined;
    if (this.#stale || this.#tabs.size === 0) return;
    const message = JSON.stringify(this.#application.status());
    for (const tab of this.#tabs) if (tab.readyState === WebSocket.OPEN) tab.send(message);
    this.#pacing = setTimeout(() => {
      this.#pacing = undefined;
      if (this.#stale) this.#announce();
    }, PACE);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#application.onChange = () => {};
    clearTimeout(this.#pacing);
    for (const tab of this.#tabs) tab.close();
    this.#stop.abort();
    await this.#server.finished;
  }
}
