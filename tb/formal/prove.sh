#!/bin/sh
# Usage: prove.sh [-q] FOLDER NAME [CLAIM CYCLES], from the root. Logs go to FOLDER/NAME/.
# NAME is tag-RATE-INVERT, flash-SLOT_BITS, or PART-DESIGN-CLK_HZ for another part of parts.txt.
#
# Proves that part by k-induction. If the proof fails, the exit status is 3, and explain.sh says why
# unless -q is given. Any other trouble gives 1.
#
# With a CLAIM, it only searches for an input that breaks that assertion within CYCLES. The exit
# status is then 3 if there is one, and 0 if there is none.
set -eu
explains=true
[ "$1" != -q ] || { explains=false && shift; }
folder=$1 name=$2 work=$1/$2${3:+-$3} claim=${3:-}
. tb/formal/model.sh
rm -rf "$work"
mkdir -p "$work"

look_up "$name"

grep -l 'assert (' $here/*.sv $here/*/*.sv | while read -r file; do
    [ -n "$(prover "$(basename "$file" .sv)")" ] || fail "no part proves $file"
done

# An undefined value is a free input in every cycle.
build_proof model "$claim" "opt_clean -purge; setundef -undriven -anyseq
    pmuxtree; opt_expr -keepdc; wreduce -keepdc; opt_merge -keepdc; alumacc; opt_clean -purge
    maccmap; techmap t:\$sh* t:\$fa; simplemap t:\$dff t:\$ff
    setundef -anyseq; aigmap; write_aiger -zinit $work/model.aig"

# The seventh field of an AIGER file's header counts its assertions.
read -r _ _ _ _ _ _ assertions _ <"$work/model.aig"
[ "${assertions:-0}" -gt 0 ] || fail "the model has no assertions"

# not_proved REASON
not_proved() {
    if $explains && [ -z "$claim" ] && $here/explain.sh "$folder" "$name" >&2; then exit 3; fi
    fail "$1" 3
}

frames=${4:-$((k + 1))}
solve base "bmc3 -F $frames"
case $verdict,$cleared in
snl_SAT,*) not_proved "an assertion fails within $frames cycles" ;;
snl_UNSAT,* | snl_UNK,$((frames - 1))) ;;
*) fail "the solver gave no answer" ;;
esac
[ -z "$claim" ] || exit 0
solve induction "ind -F $frames"
[ "$verdict" = snl_UNSAT ] || not_proved "the induction fails"
