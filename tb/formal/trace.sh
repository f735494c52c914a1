#!/bin/sh
# Usage: trace.sh FOLDER PROOF TRACE CYCLES CLAIM..., from the root. Logs go to FOLDER/TRACE_trace/.
# Simulates a fixed input from power-up, which must keep every assumption. The exit status is 3 if
# it breaks a CLAIM. Comments in the trace's file may ask for more:
#
#   force REGISTER WIRE   put the trace's wire in the register's place
#   keep rams             even if the proof leaves them out
set -eu
name=$3_trace work=$1/$3_trace cycles=$4
. tb/formal/model.sh
mkdir -p "$work"
look_up "$2"
shift 4

macros=trace others="t:\$assert" present=''
for claim; do
    macros=$macros,$(basename "$(grep -l "[ )]$claim:" $here/*.sv $here/key/*.sv)" .sv)
    others="$others c:*.$claim %d"
    present="$present select -assert-min 1 t:\$assert c:*.$claim %i;"
done

file=$(grep -l "^module $name " $here/traces/*.sv) || fail "there is no such trace"
! grep -q '^// keep rams$' "$file" || left_out=${left_out#rams}
case $design,$left_out in iz1991_stored,*journal) macros=$macros,no_journal ;; esac
forces=$(awk '$1 $2 == "//force" { wire = "w:" $3; gsub(/[][]/, "?", wire)
    print "setattr -unset init " wire " %a; delete " wire " %a %ci1:+[Q] t:$dff %i"
    print "connect -nounset -set " $3 " " $4 }' "$file")

run_yosys trace "$name" "$macros" "$left_out" "
    flatten; hierarchy -top $name
    $forces
    $present delete $others
    rename -enumerate -pattern assumption% t:\$assume; techmap -map $here/broken_wires.v
    memory_collect; setundef -undriven -zero; opt -fast -purge
    rename -hide w:* i:* %d w:*.broken %d w:*_TECHMAP_* %u
    sim -clock clk -zinit -n $cycles -vcd $work/trace.vcd"
broken=$(broken_in "$work/trace.vcd") || fail "the simulation shows no assertion"
case $broken in
*assumption[0-9]*) fail "it breaks an assumption" ;;
?*) fail "it breaks a claim" 3 ;;
esac
