#compdef racesat
# Completion for racesat. In ~/.zshrc, after compinit: eval "$(racesat completion zsh)"
_racesat() {
  local line
  for line in ${(f)"$(racesat __complete "${(@)words[2,CURRENT]}")"}; do
    case $line in
    :files) _files ;;
    *=) compadd -S '' -- $line ;;
    *) compadd -- $line ;;
    esac
  done
}
if [[ $funcstack[1] == _racesat ]]; then _racesat; else compdef _racesat racesat; fi
