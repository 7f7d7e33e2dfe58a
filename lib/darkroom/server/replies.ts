// How requests are read, and how replies and failures are sent.
import { explainPermission, MareyError, messageOf, UsageError } from "../../core/errors.ts";
import { CANCELLED } from "../shared/protocol.ts";
import { withoutDropFolders } from "./drop_folders.ts";

/** Answers one kind of request. What is no `Response` is sent as JSON. */
export type Route = (request: Request, query: URLSearchParams) => unknown;

/** Routes by method and name, such as `GET frame`. */
export type Routes = Readonly<Record<string, Route>>;

/** A request that is turned down, with its HTTP status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** The reason with which work is stopped. */
export function cancellation(): DOMException {
  return new DOMException("cancelled", "AbortError");
}

/** A failure as plain text. */
export function failureReply(thrown: unknown): Response {
  const error = explainPermission(thrown), cancelled = error instanceof DOMException && error.name === "AbortError";
  const status = error instanceof Refusal
    ? error.status
    : cancelled
    ? CANCELLED
    : error instanceof MareyError
    ? 422
    : 500;
  const text = withoutDropFolders(messageOf(error));
  return new Response(text, { status, headers: { "content-type": "text/plain; charset=utf-8" } });
}

/** A whole number of a query, from 0. */
export function numberIn(query: URLSearchParams, name: string, fallback?: number): number {
  const text = query.get(name);
  if (text === null && fallback !== undefined) return fallback;
  if (!/^\d{1,9}$/.test(text ?? "")) throw new UsageError(`${name}: expected a whole number, got ${text ?? "nothing"}`);
  return Number(text);
}

/** The object in a request's body. Its fields are still to be checked. */
export async function bodyOf<Body>(request: Request): Promise<Partial<Body>> {
  const body: unknown = await request.json().catch(() => undefined);
  if (typeof body !== "object" || body === null) throw new UsageError("expected a JSON object");
  return body;
}
