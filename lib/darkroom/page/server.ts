// How the page talks to marey. All addresses are relative, so each carries the token of the page's own.
import { CANCELLED, FACTS_HEADER, SHAPE_HEADER, type Size, type Status } from "../shared/protocol.ts";
import { bitmapOf } from "./bitmap.ts";

type Query = Readonly<Record<string, string | number>>;

/** A picture, with what the server knows about it. */
export interface Picture<Facts> {
  readonly bitmap: ImageBitmap;
  readonly facts: Facts;
}

/** A request that marey has turned down. */
export class Refused extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Whether work has only been stopped, which needs no message. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Refused ? error.status === CANCELLED : error instanceof Error && error.name === "AbortError";
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function request(route: string, query: Query, body?: object): Promise<Response> {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const sent = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(`${route}?${search}`, sent);
  if (!response.ok) throw new Refused(response.status, await response.text());
  return response;
}

export async function ask<Reply>(route: string, query: Query = {}): Promise<Reply> {
  return await (await request(route, query)).json();
}

/** Posts a file, or any other object as JSON. */
export async function post<Reply>(route: string, body: object = {}, query: Query = {}): Promise<Reply> {
  return await (await request(route, query, body)).json();
}

export async function fetchPicture<Facts>(route: string, query: Query, body?: object): Promise<Picture<Facts>> {
  const response = await request(route, query, body);
  const bitmap = await bitmapOf(await response.arrayBuffer(), response.headers.get(SHAPE_HEADER));
  return { bitmap, facts: JSON.parse(decodeURIComponent(response.headers.get(FACTS_HEADER)!)) };
}

/** Whether a frame's bitmap is as sharp as one that is asked for with this `side` would be. */
export function suffices({ bitmap, facts }: Picture<Size>, side: number): boolean {
  return Math.max(bitmap.width, bitmap.height) >= Math.min(side, Math.max(facts.width, facts.height));
}

let socket: WebSocket | undefined;

/** Listens for the status. marey keeps running for as long as a tab does so. */
export function connect(onStatus: (status: Status) => void, onEnd: () => void): void {
  socket = new WebSocket(new URL("status", location.href.replace(/^http/, "ws")));
  socket.onmessage = ({ data }) => onStatus(JSON.parse(data));
  socket.onclose = onEnd;
}

/** Ends marey, once it has written what it is writing. */
export function quit(): void {
  socket?.send("quit");
}
