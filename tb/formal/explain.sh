#!/bin/sh
# Usage: explain.sh FOLDER NAME, from the root, after prove.sh has failed on that proof.
# Names the assertion that fails, and leaves a trace for GTKWave in FOLDER/NAME/.
#
# It looks for a counterexample, first with the solver and then among the fixed inputs of
# traces/inputs.txt, since most faults take more cycles to show than the solver can search. If it
# finds none, it shows the step of the induction that fails.
set -eu
name=$2 work=$1/$2
SEARCHED_CYCLES=40
CYCLE=10 # units of time, in Yosys's simulation
. tb/formal/model.sh
look_up "$name"

# solver_trace CYCLES ASSUMED writes flat.vcd, in whose last cycle an assertion fails. If ASSUMED is
# not 0, the trace may start in any state, and no assertion fails in its first ASSUMED cycles.
solver_trace() {
    build_proof explain '' "setundef -undriven -anyseq; setundef -anyseq; opt_clean
    techmap -map $here/broken_wires.v t:\$assert; rename -hide w:*_TECHMAP_*; opt_clean
    select -write $work/assertions.txt w:*.broken; write_rtlil $work/explain.il"
    wires=$(sed 's,^[^/]*/,,' "$work/assertions.txt" | paste -s -d , -)
    start='' holds='' step=0
    [ "$2" = 0 ] || start='setattr -unset init w:*'
    while [ $((step += 1)) -le "$2" ]; do holds="$holds -set-at $step $wires 0"; done
    cat >"$work/sat.ys" <<SCRIPT
read_rtlil $work/explain.il
$start
sat -seq $1 -set-assumes $holds -prove $wires 0 -prove-skip $(($1 - 1)) -show-public -dump_vcd $work/sat.vcd
SCRIPT
    timeout --foreground $SOLVER_SECONDS yosys -s "$work/sat.ys" >"$work/sat.log" 2>&1 ||
        fail "Yosys could not write a trace"
    # `sat` gives a cycle one unit of time, and counts from 1. Use the simulator's time scale instead.
    awk -v cycle=$CYCLE '/^#[1-9]/ { $0 = "#" (substr($1, 2) - 1) * cycle } { print }' \
        "$work/sat.vcd" >"$work/flat.vcd"
}

# report STEM lists the assertions that fail in flat.vcd, and writes STEM.vcd and STEM.gtkw from it.
report() {
    broken_in "$work/flat.vcd" >"$work/broken.txt"
    files=$(for module in $(echo "$proves" | tr , ' '); do find $here -name "$module.sv"; done)
    while read -r time assertion; do
        label=${assertion##*.}
        # shellcheck disable=SC2086 # one word for each file
        place=$(grep -Hn "[ )]$label:" $files | cut -d : -f 1,2)
        echo "    $label ($place), in cycle $((time / CYCLE))"
    done <"$work/broken.txt"
    stem=$(cd "$work" && pwd)/$1
    STEM=$stem awk -f $here/view.awk "$work/broken.txt" "$work/flat.vcd" >"$stem.vcd"
    echo "  To see the trace, with the marker on the first failure: gtkwave $work/$1.gtkw"
}

solve search "bmc3 -F $SEARCHED_CYCLES -T 60"
if [ "$verdict" = snl_SAT ]; then
    read -r _ _ _ _ cycle <"$work/search.status"
    solver_trace $((cycle + 1)) 0
    echo "formal: $name: the solver found a counterexample. It breaks:"
    report counterexample
    [ "$left_out" = - ] ||
        echo "  This proof leaves out parts of the design ($left_out), so the solver chose their outputs too."
    exit
fi

fixed_inputs >"$work/inputs.txt"
while read -r trace cycles; do
    status=0 vcd=$work/$name-$trace/trace.vcd
    $here/trace.sh "$work" "$name" "$trace" "$cycles" 2>"$work/$trace.log" || status=$?
    [ $status != 1 ] || echo "formal: $name: could not try a fixed input: $(cat "$work/$trace.log")"
    [ $status = 3 ] || continue
    # Simulate again with every signal, until a little after the last assertion has failed.
    cycle=$(($(broken_in "$vcd" | sed -n '$s/ .*//p') / CYCLE))
    $here/trace.sh -w "$work" "$name" "$trace" $((cycle + 20)) 2>"$work/$trace.log" || [ $? = 3 ]
    mv "$vcd" "$work/flat.vcd"
    echo "formal: $name: the input in $(grep -l "^module ${trace}_trace " $here/traces/*.sv)" \
        "is a counterexample. It breaks:"
    report counterexample
    exit
done <"$work/inputs.txt"

solver_trace $((k + 1)) "$k"
echo "formal: $name: only the induction fails, and no counterexample was found. It cannot prove:"
report induction
echo "  That trace starts in an arbitrary state. If the design can never be in that state, add an"
echo "  invariant that excludes it. Otherwise the design or the assertion is wrong."
