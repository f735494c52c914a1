#!/bin/sh
# Usage: waves.sh [FOLDER]
# Records a test (T, SEED, CHIP) or a script (SCRIPT, KEY), replays it with tracing, and opens GTKWave.
# The marker stands on cycle AT, or else on the first failure. BUILD and MAKE come from waves.mk.
set -eu
: "${T:=}" "${AT:=}" "${CHIP:=}" "${SCRIPT:=}" "${KEY:=}"
umask 077 # a trace shows passwords
out=${1:-$BUILD/waves}
mkdir -p "$out"
case $AT$CHIP in *[!0-9]*)
    echo "AT and CHIP must be whole numbers" >&2
    exit 2
    ;;
esac

if [ -n "$SCRIPT" ]; then
    name=script
    [ -n "$KEY" ] || echo "No KEY given: using examples/example.key"
else
    matches=$(T=${T:-read_rom_sends_family_serial_and_crc} "$BUILD/sim" --list)
    name=$(echo "$matches" | sed -n '1s|.*/||p')
    [ "$(echo "$matches" | wc -l)" = 1 ] || echo "Several tests match; showing the first, $name"
fi

# record [SETTING...]: runs the script or the test. rtl_recorder.h describes the settings and the files.
record() {
    set -- IZKEY_RECORD="$out" IZKEY_CHIP="$CHIP" IZKEY_AT="$AT" "$@"
    if [ -n "$SCRIPT" ]; then
        env "$@" "$BUILD/izkey-cosim" run -- "${KEY:-examples/example.key}" "$SCRIPT"
    else
        env "$@" T="$name" "$BUILD/sim"
    fi
}

rm -f "$out/stimulus.txt" "$out/failure.txt"
status=0 subject='' judge='' message=''
record || status=$?
if [ -s "$out/failure.txt" ]; then
    { read -r CHIP AT library && read -r subject && read -r judge && read -r message; } <"$out/failure.txt"
elif [ -s "$out/stimulus.txt" ]; then
    read -r library _ <"$out/stimulus.txt"
else
    [ "$status" != 0 ] || echo "There is nothing to show: the run has no RTL for chip number ${CHIP:-0}." >&2
    exit 1
fi

# `view_us` is how far the window looks back from the marker: about a byte, or a few of a tag's bits.
case $library in
tag) hz=125000 view_us=4000 layouts=tag ;;
stored_*) hz=12000000 view_us=700 layouts='key journal memory' ;;
hosted) hz=12000000 view_us=700 layouts='key host memory' ;;
key_[0-9]*) hz=${library#key_} view_us=700 layouts='key memory' ;;
*)
    echo "Cannot trace a chip of the kind '$library': tb/sim/waves/replay.sv has no probe for it." >&2
    exit 1
    ;;
esac

# The trace starts 50 ms before the marker, which covers a whole transaction of most masters.
# It ends 5 ms after it.
from=0 until=0
[ -z "$AT" ] || from=$((AT > hz / 20 ? AT - hz / 20 : 0)) until=$((AT + hz / 200))
if [ -n "$message" ]; then
    rm "$out/failure.txt"
    record IZKEY_WATCH="$subject" IZKEY_FROM=$from IZKEY_UNTIL=$until >"$out/second-run.log" 2>&1 || true
    if ! [ -s "$out/failure.txt" ]; then
        echo "The test did not fail at cycle $AT when it was run again: see $out/second-run.log" >&2
        exit 1
    fi
fi

program=$BUILD/waves/$library/replay
$MAKE -s "$program"
trace=$out/$name.fst
# Verilator prints its errors on stdout, among other lines that the user does not need.
replay() {
    "$program" +stimulus="$out/stimulus.txt" +compared="$out/compared.txt" +bytes="$out/bytes.txt" "$@" \
        >"$out/replay.log" || { cat "$out/replay.log" >&2 && exit 1; }
}
[ "$library" = tag ] || replay +until=$((until == 0 ? 0 : until + hz / 500))
replay +trace="$trace" +from=$from +until=$until

# Prints the layout of the rows that failure_rows.svh makes. A value of one bit is drawn as a wave.
failure_rows() {
    format=820 ending='[127:0]'
    grep -qvE ' [01]h? [01]h?$' "$out/compared.txt" || format=28 ending=_bit
    cat <<END
@200
-$subject
@$format
[color] 3
+{RTL} replay.actual$ending
[color] 7
+{$judge} replay.expected$ending
@28
[color] 1
replay.differs
END
}

# Prints how many cycles the window shows before the marker. It shows fewer for a value that changes
# too fast to read, and more if the wrong value began earlier.
cycles_in_view() {
    awk -v at="$AT" -v view=$((view_us * hz / 1000000)) '
        $1 <= at { changes[++count] = $1 }
        END {
            if (count > 16 && at - changes[count - 16] < view) view = at - changes[count - 16]
            if (count > 0 && 1.25 * (at - changes[count]) > view) view = 1.25 * (at - changes[count])
            printf "%d\n", view
        }' "$out/compared.txt"
}

# Older Verilators put the scope TOP round the module, and GTKWave silently drops a signal whose path is wrong.
scope=$(sed -n 's/^scope //p' "$out/replay.log")
layout=$out/$name.gtkw
zoom=$out/$name.tcl
half_period_ps=$((500000000000 / hz)) # rounded as in replay.sv
period_ps=$((2 * half_period_ps))
{
    printf '[size] 1280 720\n[sst_expanded] 0\n[signals_width] %d\n' "$([ -z "$AT" ] && echo 260 || echo 400)"
    [ -z "$subject" ] || failure_rows
    for part in $layouts; do cat "tb/sim/waves/$part.gtkw"; done
} | sed "s/^\(+{.*} \)\{0,1\}replay\./\1$scope./" >"$layout"
# GTKWave does not keep a layout's scroll position, so a script sets the view, and then the marker.
if [ -n "$AT" ]; then
    view=$(cycles_in_view)
    echo "gtkwave::setZoomRangeTimes $(((AT > view ? AT - view : 0) * period_ps)) $(((AT + view / 2) * period_ps))"
    echo "gtkwave::setMarker $((AT * period_ps))"
else
    echo "gtkwave::/Time/Zoom/Zoom_Full"
fi >"$zoom"

echo "Trace: $trace"
[ -z "$message" ] || echo "The marker is on cycle $AT: $message"
if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    gtkwave -S "$zoom" "$trace" "$layout"
else
    echo "There is no display. To open the trace where there is one, run: gtkwave -S $zoom $trace $layout"
fi
exit "$status"
