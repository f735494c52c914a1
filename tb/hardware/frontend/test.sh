#!/usr/bin/env bash
# Usage: test.sh OUT CASES [TABLE...], from the project's root.
# Simulates the rows of cases.txt and of each TABLE, and checks the results against limits.txt.
# Then checks that each wrong part in faults.txt is caught.
# CASES is a regular expression for the names of the cases to run, which must include line-5v.
# OUT gets each run's deck and log, and every figure in figures.txt.
set -eu
export LC_ALL=C
suite=frontend work=$1 cases=$2 here=tb/hardware/frontend
shift 2
. tb/harness/checks.sh

# netlist CIRCUIT [WRONG_PART]: with that part's line replaced.
netlist() {
    case $1 in
    none) ;;
    released/*) cat "$here/$1.cir" ;;
    *) awk -v part="${2-}" 'BEGIN { split(part, word) } { print (NF && $1 == word[1]) ? part : $0 }' \
        "synth/frontend/$1.cir" ;;
    esac
}

judge() { awk -v groups="$1" -f "$here/judge.awk" "$here/limits.txt" -; }

# simulate RUN ROW [WRONG_PART]: writes RUN.cir, RUN.log and RUN.verdicts.
simulate() {
    read -r _ circuit bench groups parameters <<ROW
$2
ROW
    [ "${3-}" != released ] || circuit=released/$circuit
    {
        echo "$1"
        echo ".include ../../../synth/frontend/parts.lib"
        netlist "$circuit" "${3-}"
        echo ".include ${bench}_bench.cir"
        [ -z "$parameters" ] || echo ".param $parameters"
        echo .end
    } >"$work/$1.cir"
    # A run that stops early can still print figures, so none of its figures is used.
    if (cd "$here" && ngspice -n -b) <"$work/$1.cir" >"$work/$1.log" 2>&1 &&
        ! grep -q 'aborted' "$work/$1.log"; then
        cat "$work/$1.log"
    fi | judge "$groups" >"$work/$1.verdicts"
}

all_ok() { [ -s "$work/$1.verdicts" ] && ! grep -v '^ok ' "$work/$1.verdicts"; }
fails() { ! "$@"; }
chosen() { awk -v cases="^($cases)\$" '/^[a-z]/ && $1 ~ cases' "$1"; }
row_of() { grep "^$1 " "$work/rows.txt"; }

awk -f "$here/corners.awk" "$here/cases.txt" "$@" >"$work/all-rows.txt"
chosen "$work/all-rows.txt" >"$work/rows.txt"
chosen "$here/faults.txt" >"$work/faults.txt"
number=0
while read -r row; do
    number=$((number + 1))
    run=$number-${row%% *}
    simulate "$run" "$row"
    check "$row: see $work/$run.log" all_ok "$run"
    sed "s/^/$run /; s/\$/ $parameters/" "$work/$run.verdicts" >>"$work/figures.txt"
done <"$work/rows.txt"

while read -r case measurement part; do
    run=fault-$case-$measurement-${part%% *}
    simulate "$run" "$(row_of "$case")" "$part"
    check "$measurement catches '$part' in $case" grep -q "^outside $measurement " "$work/$run.verdicts"
done <"$work/faults.txt"

for damage in '/^pin_max/d' 's/^pin_max.*/pin_max = nan/'; do
    sed "$damage" "$work/1-line-5v.log" | judge pins >"$work/damaged.verdicts"
    check "a log damaged by $damage fails" fails all_ok damaged
done
simulate unknown-model "$(row_of line-5v)" 'MQ11 inverted gate 0 no_such_model'
check "a run that ngspice refuses fails" fails all_ok unknown-model
finish
