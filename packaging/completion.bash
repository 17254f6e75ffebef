# Bash completion for nib. The options and their values come from `nib --help`.
# shellcheck shell=bash

# Adds the words that compgen finds.
_nib_offer() {
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

# The classes and packages in the folders of a class path whose names start with a prefix.
_nib_offer_classes() {
  local prefix=$2 folders folder path name
  IFS=: read -ra folders <<< "$1"
  for folder in "${folders[@]}"; do
    for path in "$folder/${prefix//.//}"*; do
      name=${path#"$folder/"}
      if [[ $name == *.class && $name != *[\$-]* ]]; then
        name=${name%.class}
        COMPREPLY+=("${name//\//.}")
      elif [[ -d $path && $name != *[.-]* && $folder != . ]]; then
        COMPREPLY+=("${name//\//.}.")
        compopt -o nospace 2> /dev/null
      fi
    done
  done
}

_nib() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} class_path=${CLASSPATH:-.} index help
  COMPREPLY=()
  # Bash makes a word of the "=" in --name=value.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for ((index = 1; index < COMP_CWORD - 1; ++index)); do
    [[ ${COMP_WORDS[index]} =~ ^-(cp|classpath|-class-path)$ ]] && class_path=${COMP_WORDS[index + 1]}
  done
  help=$("$1" --help 2> /dev/null)

  if [[ $option == -jar ]]; then
    compopt -o filenames 2> /dev/null
    _nib_offer -o plusdirs -f -X '!*.jar' -- "$word"
  elif [[ $option == -* && $help =~ \ "$option"(,\ -[-a-z]+)*[=\ ]([^ ]+)\  ]]; then
    # Without an offer, bash completes a file name.
    [[ ${BASH_REMATCH[2]} == *\|* ]] && _nib_offer -W "${BASH_REMATCH[2]//|/ }" -- "$word"
  elif [[ $word == -* ]]; then
    _nib_offer -W "$(sed -nE 's/^  (-([^ ]| [^ ])*).*/\1/p' <<< "$help" |
      grep -oE -- '(^| )-(XshowSettings|X[a-z/]+:?|D|[-a-z:]+=?)')" -- "$word"
    [[ ${COMPREPLY[0]} =~ ([=:]|^-D|^-X..)$ ]] && compopt -o nospace 2> /dev/null
  else
    _nib_offer_classes "$class_path" "$word"
    ((${#COMPREPLY[@]} > 0)) && _nib_offer -f -X '!*.java' -- "$word"
  fi
  return 0
}

complete -o default -F _nib nib
