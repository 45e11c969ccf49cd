# Completion for racesat. In ~/.config/fish/config.fish: racesat completion fish | source
function __racesat_complete
    set -l word (commandline -ct)
    set -l before (commandline -opc)
    set -e before[1]
    for line in (racesat __complete $before "$word")
        if test "$line" = :files
            __fish_complete_path "$word"
        else
            printf '%s\n' $line
        end
    end
end
complete -c racesat -f -a '(__racesat_complete)'
