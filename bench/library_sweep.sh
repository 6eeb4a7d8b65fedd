#!/bin/sh
# Runs the command on the files of SWI-Prolog's own library with a 2 s limit, one process each,
# and lists those that crash, hang, end in an internal error or are refused.
#
# usage: sh bench/library_sweep.sh [STEP [OFFSET]]    every STEP-th file, from OFFSET; default all

step=${1:-1}
offset=${2:-0}
command=$(dirname -- "$0")/../bin/nonterm
home=$("${SWIPL:-swipl}" -f none -g 'current_prolog_flag(home, H), writeln(H)' -t halt)
errors=$(mktemp) || exit 2
trap 'rm -f "$errors"' EXIT

find "$home/library/" -name '*.pl' ! -name INDEX.pl | LC_ALL=C sort |
    awk -v step="$step" -v offset="$offset" '(NR - 1) % step == offset' | {
    files=0 refused=0 faults=0 slowest=0 slowest_file=none
    while IFS= read -r file; do
        files=$((files + 1))
        start=$(date +%s)
        timeout -k 5 30 "$command" --all --quiet --time-limit=2 "$file" \
            </dev/null >/dev/null 2>"$errors"
        status=$?
        seconds=$(($(date +%s) - start))
        [ "$seconds" -gt "$slowest" ] && slowest=$seconds slowest_file=$file
        if [ "$status" -eq 2 ]; then
            refused=$((refused + 1))
            echo "refused: $file: $(head -n 1 "$errors")"
        elif [ "$status" -ne 0 ] || [ -s "$errors" ]; then
            faults=$((faults + 1))
            echo "FAULT, status $status: $file: $(head -n 3 "$errors")"
        fi
    done
    echo "$files files, $refused refused as bad input, $faults faults"
    echo "slowest: $slowest_file, about $slowest s"
    [ "$faults" -eq 0 ]
}
