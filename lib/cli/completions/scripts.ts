// The completion script of each shell. All offer an option's choices after it, options after a sign, and else files.
import { shellWords } from "../own_command.ts";
import type { Group, Term } from "../vocabulary.ts";

function isOption({ word }: Term): boolean {
  return /^[-+]/.test(word);
}

function wordsOf(terms: readonly Term[]): string[] {
  return terms.map(({ word }) => word);
}

/** The part that bash and zsh share. It fills the arrays `flags`, `plain` and `choices`, from `tool` and `before`. */
function gathering(groups: readonly Group[], entry: (term: Term) => string): string {
  return groups.map(({ tools, terms }) => {
    const filling = (array: string, chosen: readonly Term[]): string[] =>
      chosen.length > 0 ? [`${array}+=(${shellWords(chosen.map(entry))})`] : [];
    const cases = terms.filter(({ syntax }) => syntax).map(({ word, choices = [] }) =>
      `  ${word}) [[ $taken ]] || choices=(${shellWords(choices)}); taken=1;;`
    );
    const lines = [
      ...filling("flags", terms.filter(isOption)),
      ...filling("plain", terms.filter((term) => !isOption(term))),
      ...cases.length > 0 ? ["case $before in", ...cases, "esac"] : [],
    ];
    return `  case $tool in ${tools.join("|")})\n${lines.map((line) => `    ${line}\n`).join("")}  esac\n`;
  }).join("");
}

/** For bash 3.2 and later. */
export function bashScript(tools: readonly Term[], groups: readonly Group[]): string {
  return `_marey() {
  local now=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} tool=convert taken= flags=() plain=() choices=() word
  case \${COMP_WORDS[1]} in ${wordsOf(tools).join("|")}) ((COMP_CWORD > 1)) && tool=\${COMP_WORDS[1]};; esac
  ((COMP_CWORD == 1)) && plain=(${wordsOf(tools).join(" ")})
${gathering(groups, ({ word }) => word)}  if [[ ! $taken ]]; then
    case $now in [-+]*) choices=("\${flags[@]}");; *) choices=("\${plain[@]}");; esac
  fi
  COMPREPLY=()
  for word in "\${choices[@]}"; do [[ $word == "$now"* ]] && COMPREPLY+=("$word"); done
  return 0
}
complete -o default -F _marey marey
`;
}

/** It works both as a file on `fpath` and when it is sourced. */
export function zshScript(tools: readonly Term[], groups: readonly Group[]): string {
  const described = ({ word, help }: Term): string => `${word}:${help}`;
  return `#compdef marey
_marey() {
  local before=\${words[CURRENT-1]} tool=convert taken=
  local -a flags plain choices
  case \${words[2]} in ${wordsOf(tools).join("|")}) ((CURRENT > 2)) && tool=\${words[2]};; esac
  ((CURRENT == 2)) && plain=(${shellWords(tools.map(described))})
${gathering(groups, described).replaceAll("[[ $taken ]]", "[[ -n $taken ]]")}  if [[ -n $taken ]]; then
    compadd -a choices || _files
  elif [[ $PREFIX == [-+]* ]]; then
    _describe option flags
  else
    _describe word plain || _files
  fi
}
if [[ $funcstack[1] == _marey ]]; then _marey "$@"; else compdef _marey marey; fi
`;
}

function fishQuoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function fishLine(condition: string, { word, syntax, help, choices }: Term): string {
  const [, dashes, name] = /^(-{0,2})(.*)$/.exec(word)!;
  const start = `complete -c marey -n ${fishQuoted(word[0] === "+" ? `${condition}; and __marey_plus` : condition)}`;
  const value = choices ? ` -x -a ${fishQuoted(choices.join(" "))}` : syntax ? " -r" : "";
  return `${start} ${dashes ? `${dashes === "--" ? "-l" : "-o"} ${name}${value}` : `-a ${word}`} -d ${
    fishQuoted(help)
  }\n`;
}

/** For fish 3. */
export function fishScript(tools: readonly Term[], groups: readonly Group[]): string {
  const lines = [
    ...tools.map((term) => fishLine("test (count (commandline -opc)) -eq 1", term)),
    ...groups.flatMap(({ tools, terms }) => terms.map((term) => fishLine(`__marey_runs ${tools.join(" ")}`, term))),
  ];
  return `function __marey_runs
    set -l tool (commandline -opc)[2]
    contains -- "$tool" ${wordsOf(tools).join(" ")}; or set tool convert
    contains -- $tool $argv
end
function __marey_plus
    string match -q -- '+*' (commandline -ct)
end
${lines.join("")}`;
}
