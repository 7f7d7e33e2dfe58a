// The server behind the darkroom and the viewer. Only Deno has one that speaks WebSocket.
import { explainPermission, ToolError, UsageError } from "../core/errors.ts";
import { RUNTIME } from "./runtime.ts";

/** A server that is listening. */
export interface HttpServer {
  readonly addr: { readonly port: number };
  /** Settles once it has been stopped and has answered all requests. */
  readonly finished: Promise<void>;
}

/** Serves on the loopback interface until the signal fires. Port 0 stands for any free one. */
export function serveLoopback(
  port: number,
  signal: AbortSignal,
  answer: (request: Request) => Promise<Response>,
): HttpServer {
  if (RUNTIME !== "Deno") {
    throw new ToolError("the darkroom and the viewer need Deno; run this command with deno run -A");
  }
  try {
    return Deno.serve({ hostname: "127.0.0.1", port, signal, onListen(): void {} }, answer);
  } catch (error) {
    if (error instanceof Deno.errors.AddrInUse) throw new UsageError(`--port: ${port} is in use`);
    if (error instanceof Deno.errors.PermissionDenied) throw new UsageError(`--port: the system reserves ${port}`);
    throw explainPermission(error);
  }
}

/** Accepts a request for a WebSocket. */
export function acceptWebSocket(request: Request): { socket: WebSocket; response: Response } {
  // A computer that has slept answers no pings, but its tab is still open.
  return Deno.upgradeWebSocket(request, { idleTimeout: 0 });
}
