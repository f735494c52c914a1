#!/bin/sh
# Usage: BOARD=b [KEY=file] [INVERT=1] YOSYS=... NEXTPNR=... ICEPACK=... bitstream.sh IZKEY FOLDER
# Builds FOLDER/b/izkey.bin, and prints its size in logic cells and its Fmax. A failure removes
# izkey.bin, so that nobody flashes an earlier key's bitstream by mistake.
set -eu
. synth/board.sh
izkey=$1 out=$2/$BOARD
sources=$(echo rtl/*.v rtl/storage/*.v synth/*.v)

mkdir -p "$out"
chmod 700 "$out"
trap '[ $? = 0 ] || rm -f "$out/izkey.bin"' EXIT

invert=$(switch INVERT "${INVERT:-}")
if [ -z "${KEY:-}" ]; then
    KEY=examples/example.key
    echo "No KEY= was given, so this is the example key, $KEY. Its passwords are public."
fi
# KEY must be a key file. Other formats lack a part of the key, and convert would invent that part.
"$izkey" convert --from key --to verilog --force -- "$KEY" "$out/key.vh" >/dev/null
parameters=$(sed -n 's/^localparam .* IZKEY_\(.*\) = \(.*\);$/-set \1 \2/p' "$out/key.vh" | tr '\n' ' ')

cat >"$out/synth.ys" <<SCRIPT
read_verilog -defer $(board_macros | tr '\n' ' ')$sources
chparam $parameters-set INVERT $invert izkey_top
synth_ice40 -top izkey_top -json $out/izkey.json
SCRIPT

# Prints all that the bitstream depends on. A different key file may be older than the last build,
# so we compare contents, not dates, to decide whether to rebuild.
inputs() {
    echo "$device $package $YOSYS $NEXTPNR $ICEPACK"
    # shellcheck disable=SC2086 # a list of files
    cat "$out/synth.ys" "constraints/$BOARD.pcf" "$0" $sources
}

# step NAME COMMAND...: keeps the command's output in NAME.log.
step() {
    log=$out/$1.log
    shift
    "$@" >"$log" 2>&1 || {
        grep ERROR "$log" >&2 || tail -n 5 "$log" >&2
        fail "$BOARD: $1 failed; its output is in $log."
    }
}

# shellcheck disable=SC2086 # a tool's variable may carry options
if [ ! -f "$out/izkey.bin" ] || ! inputs | cmp -s - "$out/inputs"; then
    rm -f "$out/izkey.bin"
    inputs >"$out/inputs"
    step yosys $YOSYS -s "$out/synth.ys"
    step nextpnr $NEXTPNR "--$device" --package "$package" --freq 12 --seed 1 \
        --pcf "constraints/$BOARD.pcf" --json "$out/izkey.json" --asc "$out/izkey.asc"
    step icepack $ICEPACK "$out/izkey.asc" "$out/izkey.part"
    mv "$out/izkey.part" "$out/izkey.bin"
fi

# The last timing report is the routed one.
awk -v bin="$out/izkey.bin" '
    $2 == "ICESTORM_LC:" { sub(/\//, " "); cells = $3; room = $4 }
    /Max frequency for clock +.clk/ { fmax = $7; needs = $(NF - 1) }
    END { printf "%s: %d of %d cells, Fmax %.1f MHz (needs %.1f)\n", bin, cells, room, fmax, needs }
' "$out/nextpnr.log"
