#!/bin/sh
# Usage: clocks.sh FOLDER clocks-DESIGN[-VALUE], from the root. Logs go to FOLDER/clocks-DESIGN/.
# VALUE is a key's CLK_HZ, or the transponder's CLOCKS_PER_BIT.
#
# The proofs assume that every register steps once in each cycle, so they cannot see a gated clock,
# a latch or a glitch. This checks the design's structure for such things. The exit status is 3 if
# a rule is broken.
set -eu
name=$2 work=$1/$2
. tb/formal/model.sh
rm -rf "$work"
mkdir -p "$work"

parse "$name"
clock=clk pin=dq_pull parameter=CLK_HZ
[ "$design" != iz2804 ] || clock=field_clk pin=load_on parameter=CLOCKS_PER_BIT

# Macros, attributes and pragmas could show one tool a design that another does not see.
# One attribute is allowed, since it only asks Vivado for the behaviour that the Verilog describes.
# shellcheck disable=SC2016
if sed -E -e '/^`ifndef YOSYS$/{N;N;/\n *\(\* rw_addr_collision = "yes" \*\)\n`endif$/d;}' \
    -e '/^`default_nettype (none|wire)$/d; s,// *(synthesis|synopsys|pragma),`,; s,//.*,,' \
    rtl/*.v rtl/storage/*.v | grep -E '`|/\*|\(\*[^)]' >"$work/directives.log"; then
    fail "no_directives is broken" 3
fi

gates='not and or xor xnor neg pos reduce_* logic_* eq ne lt le gt ge add sub mul sh* mux pmux'
known=$(echo "$gates dff memrd memwr_v2 meminit_v2" | sed 's/[^ ][^ ]*/t:$& %d/g')
cat >"$work/clocks.ys" <<SCRIPT
read_verilog -defer rtl/*.v rtl/storage/*.v
hierarchy -check -top $design ${value:+-chparam $parameter $value}
proc -norom; flatten; opt_clean -purge
select -set clocked t:\$dff t:\$memwr_v2
log rule: only_gates_and_flip_flops
select -assert-none t:* $known
log rule: one_clock
select -assert-min 1 @clocked
select -assert-none @clocked i:$clock %co1:+[CLK] %d
log rule: rising_edge
select -assert-none @clocked r:CLK_POLARITY>0 %d
log rule: clock_is_no_data
select -assert-none i:$clock %co1:-[CLK] t:* %i
log rule: no_loop_and_one_driver
check -assert
# Logic between a flip-flop and the pin could glitch.
log rule: pin_is_a_flip_flop
select -assert-count 1 o:$pin %a %ci1 t:\$dff %i
# If an asynchronous input reached two flip-flops, they could see different values.
log rule: sampled_once
pmuxtree; simplemap; splitnets; opt_expr; opt_clean -purge
select -assert-max 1 i:dq_in %coe* %co1 t:*DFF* %i
select -assert-max 1 i:flash_miso %coe* %co1 t:*DFF* %i
SCRIPT
yosys -q -l "$work/clocks.log" -s "$work/clocks.ys" 2>/dev/null && exit
rule=$(sed -n 's/^rule: //p' "$work/clocks.log" | tail -n 1)
[ -n "$rule" ] || fail "Yosys: $(grep ERROR "$work/clocks.log")"
fail "$rule is broken" 3
