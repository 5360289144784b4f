# shellcheck shell=bash
# Completion for PROGRAM. The last function is generated from its option tables.

# Adds those of the words that continue $current, each as far as its next dot.
_PROGRAM_offer() {
    local word rest
    for word in $1; do
        [[ $word == "$current"* ]] || continue
        rest=${word#"$current"}
        [[ $rest == *=?* || $word == *[=.] && ! $rest ]] && continue
        [[ $rest == *.* ]] && word=$current${rest%%.*}.
        [[ " ${COMPREPLY[*]} " == *" $word "* ]] || COMPREPLY+=("$word")
    done
}

# Adds the files that continue what follows $1 in $current.
_PROGRAM_offer_files() {
    local file
    while IFS= read -r file; do
        [[ -d ${file/#\~/$HOME} ]] && file+=/
        printf -v file %q "$file"
        COMPREPLY+=("$1${file/#\\~/\~}")
    done < <(compgen -f -- "${current#"$1"}")
}

# Sets $command, and $option if the word after those of $line is its value. It fails for a word
# that belongs to a simulated program.
_PROGRAM_read_typed() {
    local word quote rest
    for quote in \' \"; do
        while [[ $line == *$quote*$quote* ]]; do
            rest=${line#*"$quote"}
            line=${line%%"$quote"*}_${rest#*"$quote"}
        done
    done
    for word in ${line#*[[:space:]]}; do
        if [[ $option ]]; then
            option=
        elif [[ $word == -* ]]; then
            [[ $word != *=* ]] && _PROGRAM_table "$command" "$word" && option=$word
        elif _PROGRAM_table "$command $word" ''; then
            command+=" $word"
        elif _PROGRAM_table "$command" program; then
            return 1
        fi
    done
    return 0
}

# Where it offers nothing, the shell completes the names of files.
_PROGRAM() {
    local line=${COMP_LINE:0:$COMP_POINT} command=PROGRAM option='' current='' joined='' choices files kept
    COMPREPLY=()
    # The shell's own words are also split at = and :, so the line is read again.
    [[ $line == *[[:space:]] ]] || current=${line##*[[:space:]]}
    line=${line%"$current"}
    _PROGRAM_read_typed || return 0
    if [[ ! $option && $current == --*=* ]]; then
        option=${current%%=*} joined=${current%%=*}= current=${current#*=}
    elif [[ ! $option && $current == -* ]]; then
        option=-
    fi
    _PROGRAM_table "$command" "$option" || return 0
    _PROGRAM_offer "$choices"
    [[ $files && ${#COMPREPLY[@]} != 0 ]] && _PROGRAM_offer_files ''
    [[ $current == *[=,]@* ]] && _PROGRAM_offer_files "${current%@*}@"
    [[ ${COMPREPLY[*]} == *[=./] ]] && compopt -o nospace 2>/dev/null
    # Bash replaces only what follows the last = or :, or else from the last @.
    kept=${current%"${current##*[=:]}"}
    [[ $current == *@* && $COMP_WORDBREAKS == *@* ]] && kept=${current%@*}
    if [[ $COMP_WORDBREAKS == *=* ]]; then
        COMPREPLY=("${COMPREPLY[@]#"$kept"}")
    else
        COMPREPLY=("${COMPREPLY[@]/#/$joined}")
    fi
}

# zsh has no compopt.
complete ${ZSH_VERSION:+-o} ${ZSH_VERSION:+nospace} -o default -F _PROGRAM PROGRAM
