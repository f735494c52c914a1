#!/bin/bash
# Usage: report_test.sh FOLDER short|long, from the root.
# Checks what a proof says when it fails. Each case edits a copy of the sources. Most use the
# transponder's proof, because it is the quickest.
set -eu
suite=formal-reports work=$1
. tb/harness/checks.sh

# prove_edited PROOF FILE EDIT [CLAIM CYCLES]
prove_edited() {
    rm -rf "$work/copy"
    mkdir -p "$work/copy/tb"
    cp -R rtl "$work/copy"
    cp -R tb/formal "$work/copy/tb"
    sed "$3" "$2" >"$work/copy/$2"
    (cd "$work/copy" && tb/formal/prove.sh out "$1" "${@:4}")
}

says() { grep -E -e "$1" "$work/stderr"; }

# shows STEM ASSERTION CYCLE: the message names a save file for GTKWave. In it the assertion is the
# top signal, the marker is on that cycle, and each signal is in the trace.
shows() {
    local saved trace
    saved=$work/copy/$(sed -n "s/.* gtkwave \(.*$1\.gtkw\)$/\1/p" "$work/stderr")
    trace=$(sed -n 's/^\[dumpfile\] "\(.*\)"$/\1/p' "$saved")
    cat "$saved"
    grep -q "^\*.* $(($3 * 10))$" "$saved" && grep -q "^#$(($3 * 10))$" "$trace" &&
        grep -m 1 '^[a-z]' "$saved" | grep -q "\.$2_broken$" &&
        awk '$1 == "$scope" { path = path $3 "." }
            $1 == "$upscope" { sub(/[^.]*\.$/, "", path) }
            $1 == "$var" && $5 !~ /[.\\]/ { has[path $5 ($3 > 1 ? $6 : "")] }
            FNR != NR && /^[a-z]/ { count++; if (!($0 in has)) missing = 1 }
            END { exit missing || count < 5 }' "$trace" "$saved"
}

# The header's ninth bit starts at cycle 8 * 64, and reaches the pin one cycle later.
check "a fault that takes long to show gets a counterexample from a fixed input" \
    gives 3 "tag_trace.sv is a counterexample" prove_edited tag-64-0 rtl/iz2804_frame.v "s/9'h1FF/9'h1FE/"
line=$(grep -n sends_the_frame: tb/formal/tag_proof.sv | cut -d : -f 1)
check "the message names its assertion" says "sends_the_frame .tb/formal/tag_proof.sv:$line., in cycle 513"
check "its trace opens on the failure" shows counterexample sends_the_frame 513

check "a model that has lost its assertions does not pass" \
    gives 1 "the model has no assertions" prove_edited tag-16-0 tb/formal/model.sh \
    's/flatten; delete -output;/& chformal -assert -remove;/'

if [ "$2" = long ]; then
    check "a missing invariant fails only the induction" \
        gives 3 "only the induction fails" prove_edited tag-16-0 tb/formal/tag_proof.sv '/other_in_step:/d'
    check "the message names its assertion" says 'needs_no_initial_value .tb/formal/tag_proof.sv'
    check "its trace opens on the failing step" shows induction needs_no_initial_value 1

    check "a proof whose source has no assertions does not pass" \
        gives 1 "Yosys: ERROR" prove_edited tag-16-0 tb/formal/tag_proof.sv '/assert (/d'
    check "a search for a claim that does not exist does not pass" \
        gives 1 "Yosys: ERROR" prove_edited tag-16-0 rtl/iz2804.v '' no_such_claim 2

    check "a fault that shows at once gets a counterexample from the solver" \
        gives 3 "the solver found a counterexample" prove_edited tag-32-1 rtl/iz2804.v 's/ ^ (INVERT != 0)//'
    check "its trace opens on the failure" shows counterexample sends_the_frame 1

    check "a key that refuses its owner gets a counterexample" \
        gives 3 "slots_trace.sv is a counterexample" prove_edited logic-iz1991-12000000 \
        rtl/iz1991_password.v "s/offered != stored/1'b1/"
    check "the message names the claim" says 'answers_as_specified .tb/formal/key/early_answer.sv'

    check "a key's proof that lacks an invariant fails only the induction" \
        gives 3 "only the induction fails" prove_edited logic-iz1991-12000000 \
        tb/formal/key/logic_invariants.sv '/same_bits:/d'
    check "the message names an assertion" says '^    [a-z_]+ .tb/formal/key/[a-z_]+.sv:[0-9]+., in cycle 6'
fi
finish
