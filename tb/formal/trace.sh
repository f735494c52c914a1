#!/bin/sh
# Usage: trace.sh [-w] FOLDER PROOF TRACE CYCLES [CLAIM...], from the root.
# Simulates one of the fixed inputs in traces/ from power-up, and writes FOLDER/PROOF-TRACE/trace.vcd.
# That file shows only which assertions fail, unless -w asks for every signal.
#
# The exit status is 3 if a CLAIM fails. With no CLAIM, all the assertions of PROOF are checked.
# The input must meet every assumption. Comments in the trace's file may ask for more:
#
#   force REGISTER WIRE   use the trace's wire in place of the register
#   keep rams             simulate the RAMs, even if the proof leaves them out
set -eu
trim='opt -fast -purge; rename -hide w:* i:* %d w:*.broken %d'
[ "$1" != -w ] || { trim=opt_clean && shift; }
name=$3_trace work=$1/$2-$3 cycles=$4
. tb/formal/model.sh
mkdir -p "$work"
look_up "$2"
shift 4

macros=trace checked=''
for claim; do
    macros=$macros,$(basename "$(grep -l "[ )]$claim:" $here/*.sv $here/key/*.sv)" .sv)
    checked="$checked c:$claim"
done
if [ $# = 0 ]; then
    macros=trace,$proves checked=$(selections_for "$proves")
fi

file=$(grep -l "^module $name " $here/traces/*.sv) || fail "there is no such trace"
! grep -q '^// keep rams$' "$file" || left_out=${left_out#rams}
case $design,$left_out in iz1991_stored,*journal) macros=$macros,no_journal ;; esac
forces=$(awk '$1 $2 == "//force" { wire = "w:" $3; gsub(/[][]/, "?", wire)
    print "setattr -unset init " wire " %a; delete " wire " %a %ci1:+[Q] t:$dff %i"
    print "connect -nounset -set " $3 " " $4 }' "$file")

run_yosys trace "$name" "$macros" "$left_out" "
    $(keep_only "$checked")
    flatten; hierarchy -top $name
    $forces
    rename -enumerate -pattern assumption% t:\$assume; techmap -map $here/broken_wires.v
    memory_collect; setundef -undriven -zero; $trim; rename -hide w:*_TECHMAP_*
    sim -clock clk -zinit -n $cycles -vcd $work/trace.vcd"
broken=$(broken_in "$work/trace.vcd") || fail "the simulation has no assertions"
case $broken in
*assumption[0-9]*) fail "the input breaks an assumption" ;;
?*) fail "the input breaks $(echo "$broken" | sed 's/.*[ .]//; q')" 3 ;;
esac
