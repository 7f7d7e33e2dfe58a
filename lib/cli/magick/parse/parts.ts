// What can be told from the parts of a command line.
import type { Part, Use } from "../options/option.ts";

/** The options among some parts. */
export function usesIn(parts: readonly Part[]): Use[] {
  return parts.filter((part) => typeof part === "object" && "option" in part);
}

/** The name of the file that a part is, if it is one. */
export function fileOf(part: Part | undefined): string | undefined {
  return typeof part === "object" && "file" in part ? part.file : undefined;
}

/** Whether an option, as it was typed, acts on images. */
export function isOperator({ option, plus, args }: Use): boolean {
  return option.kind === "operator" || (!plus && option.operatesWith?.(args[0]) === true);
}

/** An option with its sign. */
export function spelling({ option, plus }: Pick<Use, "option" | "plus">): string {
  return `${plus ? "+" : "-"}${option.name}`;
}
