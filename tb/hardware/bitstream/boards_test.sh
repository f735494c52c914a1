#!/usr/bin/env bash
# Usage: boards_test.sh BUILD BUILT_BOARDS VERILATOR_OPTION...
# Checks what the real tools made of each board. The options give Verilator the iCE40's cells.
set -eu
build=$1 built=$2
shift 2
suite=boards work=$built/real
. tb/harness/checks.sh

lints() (
    BOARD=$1
    shift
    . synth/board.sh
    # shellcheck disable=SC2046 # one word for each macro
    verilator --lint-only -Wall +1364-2005ext+v -y rtl -y rtl/storage -y synth $(board_macros) "$@" \
        --top-module izkey_top synth/izkey_top.v
)

# reports BOARD CONDITION: on cells, fmax and needs.
reports() {
    awk "{ print; cells = \$2; fmax = \$7; needs = \$10 + 0 } END { exit !(cells > 0 && $2) }" \
        "$built/$1/report.txt"
}

# has_one BOARD SELECTION
has_one() {
    yosys -q -p "read_json $built/$1/izkey.json; cd izkey_top; select -assert-count 1 $2"
}

wired_pins() (
    BOARD=$1
    . synth/board.sh
    echo "$(pin dq) $(pin field_clk) $(pin load_on)"
)

for pins in constraints/*.pcf; do
    board=$(basename "$pins" .pcf)
    check "$board: the top is clean under -Wall" lints "$board" "$@"
    check "$board: it meets 12 MHz in at most 900 cells" \
        reports "$board" 'cells <= 900 && needs >= 12 && fmax >= needs'
    if reason=$(tb/hardware/size/reference_tools.sh); then
        check "$board: it takes at most 720 cells" reports "$board" 'cells <= 720'
    else
        skip "$board's limit of 720 cells: $reason"
    fi
done
while read -r board released; do
    check "$board: dq, field_clk and load_on are where version 1.0.0 had them" prints "$released" wired_pins "$board"
done <<ROWS
icestick 78 79 80
icebreaker 3 44 48
upduino 32 37 31
icesugar 46 44 42
icesugar-nano B5 B4 E1
ROWS
check "upduino: timing holds with the oscillator 10% fast" reports upduino 'needs >= 13.2'
check "upduino: the oscillator's 48 MHz is divided by 4" has_one upduino 't:SB_HFOSC r:CLKHF_DIV=0b10 %i'
check "only the owner can read what was made from the key" \
    prints '' find "$built/upduino/izkey.bin" "$built/upduino" -prune -perm /077

# The real netlist and the real nextpnr, asked for a clock that no iCE40 can reach.
mkdir "$work/icestick"
cp "$built/icestick/izkey.json" "$built/icestick/izkey.bin" "$work/icestick"
cat >"$work/hasty-nextpnr" <<'SCRIPT'
exec nextpnr-ice40 $(echo "$@" | sed 's/--freq 12/--freq 500/')
SCRIPT
check "missed timing fails the build" gives 1 'FAIL at 500' env BOARD=icestick YOSYS=true \
    NEXTPNR="sh $built/real/hasty-nextpnr" ICEPACK=icepack \
    synth/bitstream.sh "$build/izkey" "$built/real"
check "and leaves no bitstream" test ! -e "$work/icestick/izkey.bin"
finish
