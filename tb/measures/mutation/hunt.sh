#!/bin/sh
# Takes mutants through the steps of one section of plan.txt, and prints a line for each mutant:
# MODULE:NUMBER, then "killed TEST: MESSAGE", "equivalent TOP" or "survived".
#
#   hunt.sh PROGRAM FOLDER SECTION MODULE:NUMBER...
#
# To save time, a test first runs with all mutants that are not yet killed switched on together. If it
# fails, it runs again on each half of them, and so on, so that each kill is of one mutant alone.
#
# Two mutants can cancel each other out, so the survivors then go through the steps again, one at a
# time. The sections of make mutate-shared leave that second round out, because they are expected to
# have a few survivors, and each would cost a whole run of the tests.
set -eu
program=$1
folder=$2
section=$3
shift 3
alive=$*
tests_run=
witness= # a mutant that was seen to change a pin
export SEED=1 JOBS=1 CAPTURES=

give_up() {
    echo "mutate: $*" >&2
    exit 1
}

settle() {
    echo "$*"
    # shellcheck disable=SC2086 # a word for each mutant
    alive=$(printf '%s\n' $alive | grep -vxF "$1") || true
}

# Whether $test passes with these mutants; if not, $message says why. Only a check may fail it.
passes() {
    report=$(MUTANTS=$* T=${test#*/} "$program" 2>&1) && return
    message=$(printf '%s\n' "$report" | sed -n 's/^FAIL [^ ]* seed 1, //p')
    case $message in
    '' | *'Received signal'* | *'timeout expired'* | *'Early exit'*)
        give_up "$test broke down with mutants '$*': $report"
        ;;
    esac
    return 1
}

search() {
    if passes "$@"; then
        return
    elif [ $# -eq 1 ]; then
        settle "$1" killed "$test: $message"
        case $message in *': dq_pull is'* | *': load_on is'* | *': flash_'*' is'*) witness=$1 ;; esac
    else
        # shellcheck disable=SC2046 # a word for each mutant
        search $(echo "$*" | cut -d' ' -f"-$(($# / 2))")
        shift $(($# / 2))
        search "$@"
    fi
}

run_tests() {
    tests=$({ T='' "$program" --list && T=cuts/ "$program" --list && T=disturbed/ "$program" --list; } | grep -E "$1") ||
        give_up "no test matches '$1' in plan.txt"
    for test in $tests; do
        case "$tests_run " in *" $test "*) continue ;; esac
        tests_run="$tests_run $test"
        before=$alive
        # shellcheck disable=SC2086 # a word for each mutant
        [ -z "$alive" ] || search $alive
        [ "$alive" = "$before" ] || passes || give_up "$test fails with no mutant: $message"
    done
}

# is_equivalent MUTANT TOP[,TOP] SECONDS
is_equivalent() {
    top=$2
    [ "$top" != itself ] || top=${1%:*}
    for each in $(echo "$top" | tr , ' '); do
        tb/measures/mutation/prove.sh "$folder" "$1" "$each" "$3" && continue
        [ $? -eq 3 ] || give_up "the proof for $1 broke down"
        return 1
    done
}

prove() {
    if [ -n "$alive" ] && [ -n "$witness" ] && is_equivalent "$witness" "$@"; then
        give_up "$witness changes a pin, yet is proved equivalent"
    fi
    for mutant in $alive; do
        if is_equivalent "$mutant" "$@"; then settle "$mutant" equivalent "$top"; fi
    done
}

while read -r name step subject seconds <&3; do
    [ "$name" = "$section" ] || continue
    case $step in
    test) run_tests "$subject" ;;
    prove) prove "$subject" "$seconds" ;;
    *) give_up "unknown step '$step' in plan.txt" ;;
    esac
    echo "$section: $(echo "$alive" | wc -w) left after $step $subject" >&2
    [ -n "$alive" ] || break
done 3<tb/measures/mutation/plan.txt

for mutant in $alive; do
    if [ $# -eq 1 ] || [ "$section" != "${section%-shared}" ]; then
        echo "$mutant survived"
    else
        "$0" "$program" "$folder" "$section" "$mutant"
    fi
done
