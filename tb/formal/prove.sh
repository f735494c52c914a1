#!/bin/sh
# Usage: prove.sh FOLDER NAME [CLAIM CYCLES], from the root. Logs go to FOLDER/NAME/.
# NAME is tag-RATE-INVERT, flash-SLOT_BITS, or PART-DESIGN-CLK_HZ for another part of parts.txt.
# The exit status is 3 if the solver answers, and the answer is no proof.
# With a CLAIM it proves nothing, and gives 3 only for an input that breaks that one within CYCLES.
#
# If an induction fails after a change to rtl/, either the change or an invariant is wrong. This
# writes the failing step as a trace; give -maxsteps the part's k:
#
#   yosys -p 'read_rtlil build/formal/logic-iz1991-12000000/model.il' \
#       -p 'sat -tempinduct-inductonly -prove-asserts -set-assumes -maxsteps 6 -show-public -dump_vcd build/step.vcd'
set -eu
name=$2 work=$1/$2${3:+-$3} claim=${3:-}
SOLVER_SECONDS=900
. tb/formal/model.sh
rm -rf "$work"
mkdir -p "$work"

look_up "$name"

# Prints where the part that proves a module stands in parts.txt.
prover() {
    awk -v part="$part" -v module=",$1," '/^#/ { next } $1 == part { side = "here" }
        index("," $4 ",", module) { print side ? side : "above" }
        side { side = "below" }' $here/parts.txt
}

grep -l 'assert (' $here/*.sv $here/*/*.sv | while read -r file; do
    [ -n "$(prover "$(basename "$file" .sv)")" ] || fail "no part proves $file"
done

# Lemmas become assumptions, and all other assertions but the part's own are dropped.
roles=''
for lemma in $(echo "$assumes" | tr ,- '  '); do
    module="A:src=*$lemma.sv:*"
    case $(prover "$lemma") in
    above) ;;
    below) roles="$roles chformal -assert -delay 1 $module;" ;;
    *) fail "no other part proves $lemma" ;;
    esac
    roles="$roles chformal -assert2assume $module;"
done
others='*'
for module in $(echo "$proves" | tr , ' '); do
    roles="$roles select -assert-min 1 A:src=*$module.sv:* t:\$assert %i;"
    others="$others A:src=*$module.sv:* %d"
done
[ -z "$claim" ] || others="$others t:\$assert c:$claim %d"

# An undefined value is a free input in every cycle.
run_yosys model "${harness}_proof" "$proves" "$left_out" "
    $roles chformal -assert -remove $others
    flatten; delete -output; setundef -undriven -anyseq; opt_clean
    pmuxtree; opt_expr -keepdc; wreduce -keepdc; opt_merge -keepdc; opt_clean
    write_rtlil $work/model.il
    alumacc; opt_clean; maccmap; techmap t:\$sh* t:\$fa; simplemap t:\$dff t:\$ff
    setundef -anyseq; aigmap; write_aiger -zinit $work/model.aig"

# The seventh field of an AIGER file's header counts its assertions.
read -r _ _ _ _ _ _ assertions _ <"$work/model.aig"
[ "${assertions:-0}" -gt 0 ] || fail "the model has no assertions"

# solve STEP COMMAND runs one of ABC's solvers. Its status file starts with the verdict and the last
# cycle that it cleared. The log is only for people, since its wording may change.
solve() {
    timeout --foreground $SOLVER_SECONDS yosys-abc -c "read $work/model.aig; fold; strash; orpos" \
        -c "$2; write_status $work/$1.status" >"$work/$1.log" 2>&1 ||
        fail "the solver stopped or ran out of time"
    read -r verdict cleared _ <"$work/$1.status" || fail "the solver gave no answer"
}

frames=${4:-$((k + 1))}
solve base "bmc3 -F $frames"
case $verdict,$cleared in
snl_SAT,*) fail "an assertion fails just after power-up" 3 ;;
snl_UNSAT,* | snl_UNK,$((frames - 1))) ;;
*) fail "the solver gave no answer" ;;
esac
[ -z "$claim" ] || exit 0
solve induction "ind -F $frames"
[ "$verdict" = snl_UNSAT ] || fail "the induction fails" 3
