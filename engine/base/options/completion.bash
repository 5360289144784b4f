# shellcheck shell=bash
# Completion for PROGRAM. The last function is generated from its option tables.

# Adds those of the words that continue $current, each as far as its next dot.
_PROGRAM_offer() {
    local word rest
    for word in $1; do
        [[ $word == "$current"* ]] || continue
        rest=${word#"$current"}
        [[ $rest == *=?* ]] && continue
        [[ $rest == *.* ]] && word=$current${rest%%.*}.
        [[ " ${COMPREPLY[*]} " == *" $word "* ]] || COMPREPLY+=("$word")
    done
}

_PROGRAM_offer_files() {
    local file
    while IFS= read -r file; do
        [[ -d ${file/#\~/$HOME} ]] && file+=/
        printf -v file %q "$file"
        COMPREPLY+=("${file/#\\~/\~}")
    done < <(compgen -f -- "$current")
}

# Sets $command, and $option if the word after those in $typed is its value. It fails for a word
# that belongs to a simulated program.
_PROGRAM_read_typed() {
    local word
    for word in "${typed[@]}"; do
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
    local line=${COMP_LINE:0:COMP_POINT} command=PROGRAM option='' current='' choices files typed
    COMPREPLY=()
    # The shell's own words are also split at = and :, so the line is read again.
    [[ $line == *[[:space:]] ]] || current=${line##*[[:space:]]}
    line=${line%"$current"}
    while [[ $line =~ \"[^\"]*\"|\'[^\']*\' ]]; do line=${line/"${BASH_REMATCH[0]}"/_}; done
    read -r -a typed <<<"${line#*[[:space:]]}"
    _PROGRAM_read_typed || return 0
    if [[ ! $option && $current == --*=* ]]; then
        option=${current%%=*} current=${current#*=}
    elif [[ ! $option && $current == -* ]]; then
        option=-
    fi
    _PROGRAM_table "$command" "$option" || return 0
    _PROGRAM_offer "$choices"
    [[ $files && ${#COMPREPLY[@]} != 0 ]] && _PROGRAM_offer_files
    [[ ${COMPREPLY[*]} == *[=./] ]] && compopt -o nospace 2>/dev/null
    # The shell replaces only what follows the last = or :.
    local kept=${current%"${current##*[=:]}"}
    [[ $COMP_WORDBREAKS == *"${kept: -1}"* ]] && COMPREPLY=("${COMPREPLY[@]#"$kept"}")
    return 0
}

complete -o default -F _PROGRAM PROGRAM
