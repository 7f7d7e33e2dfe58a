// The two files that make GIMP 2.10 find the plug-in.
import type { Setup } from "../../../lib/cli/editors/setup.ts";
import { shellWords } from "../../../lib/cli/own_command.ts";
import { FULL_PROCEDURE } from "./plug_in.ts";

/** The executable that GIMP starts with `-gimp READ WRITE -query|-run 0`. */
export function launcher({ command, path }: Setup): string {
  return `#!/usr/bin/env bash
# Written by "marey editors install". GIMP 3, which may have copied this file, passes one word more.
[ $# = 5 ] || exit 0
PATH="$PATH":${shellWords([path])}
# No exec: GIMP cancels by killing this shell, and marey then sees the pipe close and cleans up.
${shellWords(command)} editors serve-gimp "$4" <&"$2" >&"$3"
exit $?
`;
}

function list(words: readonly string[]): string {
  return `'(${words.map((word) => JSON.stringify(word)).join(" ")})`;
}

/** Script-Fu, which cannot start a process, but makes a dialog out of a list of parameters. */
export function dialogScript({ modes, alignments, defaults, mostPoses }: Setup): string {
  const [modeList, alignList] = [list(modes.map(({ name }) => name)), list(alignments)];
  const about = '"Chronophotograph (marey)..." "Turn frames into one picture, with editable layers" "marey" "MIT" ""';
  const fields = `SF-FILENAME "Clip" ""
  SF-DIRNAME "Folder" ""
  SF-OPTION "Mode" ${modeList}
  SF-ADJUSTMENT "Poses (strobe; 0 is automatic)" '(${defaults.poses} 0 ${mostPoses} 1 5 0 1)
  SF-ADJUSTMENT "Threshold in % (outlier)" '(${defaults.threshold} 0 100 0.5 5 1 1)
  SF-OPTION "Alignment" ${alignList}
  SF-STRING "Options, such as smear=streak; pose-tint=0.5" ""`;
  return `; Written by "marey editors install".
(define (marey-given more at) (and (> (length more) at) (list-ref more at)))

(define (script-fu-marey image source clip folder mode poses threshold align . more)
  (let ((frames (list-ref (list "" clip folder) source)))
    (if (and (> source 0) (string=? frames ""))
      (gimp-message "marey: choose a clip or a folder")
      (${FULL_PROCEDURE} RUN-INTERACTIVE image frames (list-ref ${modeList} mode) poses threshold
        (list-ref ${alignList} align) (or (marey-given more 1) FALSE) (or (marey-given more 0) "")))))

(define (script-fu-marey-new source clip folder mode poses threshold align . more)
  (apply script-fu-marey -1 (+ source 1) clip folder mode poses threshold align more))

(script-fu-register "script-fu-marey" ${about} "*"
  SF-IMAGE "Image" 0
  SF-OPTION "Frames" '("The visible layers" "The clip below" "The folder below")
  ${fields}
  SF-TOGGLE "The selection marks the subject (strobe)" TRUE)
(script-fu-menu-register "script-fu-marey" "<Image>/Filters/Combine")

(script-fu-register "script-fu-marey-new" ${about} ""
  SF-OPTION "Frames" '("The clip below" "The folder below")
  ${fields})
(script-fu-menu-register "script-fu-marey-new" "<Image>/File/Create")
`;
}
