# Completion for racesat. In ~/.bashrc: eval "$(racesat completion bash)"
_racesat() {
  local line word=${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  while IFS= read -r line; do
    case $line in
    :files)
      compopt -o filenames 2>/dev/null
      while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "${word#=}")
      ;;
    *=)
      compopt -o nospace 2>/dev/null
      COMPREPLY+=("$line")
      ;;
    *) COMPREPLY+=("$line") ;;
    esac
  done < <(racesat __complete "${COMP_WORDS[@]:1:COMP_CWORD}")
}
complete -o default -F _racesat racesat
