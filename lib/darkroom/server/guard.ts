// Who may talk to the server.
import { toBase64 } from "../../core/byte_text.ts";
import { Refusal } from "./replies.ts";

/** A secret for a URL. */
export function newToken(): string {
  return toBase64(crypto.getRandomValues(new Uint8Array(18))).replaceAll("+", "-").replaceAll("/", "_");
}

/** Compares in a time that does not tell how much was right. */
export function isToken(given: string, token: string): boolean {
  let difference = given.length ^ token.length;
  for (let i = 0; i < token.length; i++) difference |= given.charCodeAt(i) ^ token.charCodeAt(i);
  return difference === 0;
}

/** Refuses a request that another site has caused, or that reached this port under another name. */
export function checkSender({ headers }: Request, port: number): void {
  const host = headers.get("host") ?? "", origin = headers.get("origin");
  const own = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (!own.includes(host)) throw new Refusal(403, "this server answers only as 127.0.0.1 or localhost");
  if (origin !== null && origin !== `http://${host}`) throw new Refusal(403, "this server answers only its own page");
}

/** Has the browser run no code but the page's, and show the page inside no other. */
export const SAFETY_HEADERS: Readonly<Record<string, string>> = {
  "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};
