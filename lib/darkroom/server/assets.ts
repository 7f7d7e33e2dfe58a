// The page's own files.
import { SCRIPT, STYLE } from "../built.ts";
import type { Routes } from "./replies.ts";

const DOCUMENT = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>marey</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="page.css">
<script type="module" src="page.js"></script>
<noscript>This page needs JavaScript.</noscript>
</html>
`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="#e8702a">
<circle cx="6" cy="23" r="5" opacity=".35"/><circle cx="14" cy="11" r="5" opacity=".65"/><circle cx="26" cy="9" r="5"/>
</svg>`;

function asset(text: string, type: string): () => Response {
  return () => new Response(text, { headers: { "content-type": `${type}; charset=utf-8` } });
}

export const ASSETS: Routes = {
  "GET ": asset(DOCUMENT, "text/html"),
  "GET page.js": asset(SCRIPT, "text/javascript"),
  "GET page.css": asset(STYLE, "text/css"),
  "GET icon.svg": asset(ICON, "image/svg+xml"),
};
