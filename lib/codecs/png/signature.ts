/** The bytes that every PNG begins with. */
export const SIGNATURE = "\x89PNG\r\n\x1a\n";
