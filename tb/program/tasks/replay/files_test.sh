#!/usr/bin/env bash
# Usage: files_test.sh IZKEY WORK CAPTURES
# izkey replay on each format, on bad input, and on real chips' captures if CAPTURES is not empty.
# shellcheck disable=SC2016 # VCD's keywords start with a dollar
set -eu
suite=izkey-replay-files work=$2
izkey=$(realpath "$1") captures=${3:+$(realpath "$3")} examples=$PWD/examples
. tb/harness/checks.sh
cd "$work"
cp "$examples/example.key" key

# The session reads a subkey, with the password "sesame42". `edges` has "nanoseconds level".
printf 'select\nread-subkey 0 password "sesame42" count 4\n' >script
"$izkey" run key script --vcd plain.vcd >/dev/null
awk '/^#/ { time = substr($1, 2) * 100 } /^[01]!/ { print time, substr($1, 1, 1) }
    END { print time, 1 }' plain.vcd >edges
"$izkey" replay key plain.vcd >expected

# vcd TIMESCALE TICKS_PER_NS VARIABLES AWK_VALUES
vcd() {
    echo "\$timescale $1 \$end $3 \$enddefinitions \$end"
    awk '{ printf "#%.0f\n", $1 * '"$2"'; print '"$4"' }' edges
}
one='$var wire 1 ! dq $end'

# csv HEADER FORMAT AWK_VALUES
csv() { echo "$1" && awk '{ printf "'"$2"'\n", '"$3"' }' edges; }

# samples AWK_VALUES: one row a microsecond.
samples() { awk '{ for (; us * 1000 < $1; us++) print '"$1"'; high = $2 }' edges; }

same() { "$izkey" replay key "$@" >got && diff expected got; }
agrees() { gives 0 "4 bytes at 10: agrees" "$izkey" replay key "$@"; }

# refused TEXT ARGUMENT...
refused() {
    text=$1
    shift
    gives 1 "$text" timeout 300 "$izkey" replay key "$@" &&
        ! grep -E 'Verdict|sesame|73 ?65' stdout stderr
}

# reports TEXT ARGUMENT...: the report has the text, and is no agreement.
reports() {
    text=$1 status=0
    shift
    "$izkey" replay "$@" >got || status=$?
    cat got
    [ $status = 1 ] && grep -qF -e "$text" got
}

check "the session agrees" agrees plain.vcd
sed 's/^data_10  = 41/data_10  = 42/' key >wrong.key
check "other data gives status 1" reports "Verdict: differs" wrong.key plain.vcd
check "a missing capture is bad usage" gives 2 Usage "$izkey" replay key
check "swapped files are noticed" gives 1 "key file comes first" "$izkey" replay plain.vcd key
"$izkey" run key "$examples/first-use.script" --vcd writes.vcd >/dev/null 2>&1
check "a reader's writes are noted" gives 0 "reader writes" "$izkey" replay key writes.vcd
check "and do not reach the file" cmp key "$examples/example.key"

# Replay decodes the protocol by itself, in tools/tasks/transaction.c, so it must know every command
# that the key knows.
for code in $(seq 0 255); do
    printf 'reset\nwrite %02X\nread 8\n' "$code"
    printf 'reset\nwrite CC %02X %s\nread 8\n' "$code" 'C0 3F' "$code" '10 EF' "$code" '00 FF'
done >every-code.script
"$izkey" run key every-code.script --vcd every-code.vcd >/dev/null 2>&1
check "the key's own answer to every command code agrees" gives 0 "Verdict: agrees" "$izkey" replay key every-code.vcd

for scale in '100ns 0.01' '1 ps 1000' '10fs 100000'; do
    vcd "${scale% *}" "${scale##* }" "$one" '$2 "!"' >input
    check "a VCD in ${scale% *}" same input
done
vcd 1ns 1 '$scope module top $end $var reg 8 ! count [7:0] $end $var wire 1 # ready $end
    $var tri1 1 %a dq $end $scope module key $end $var wire 1 %a dq_in $end $var wire 1 b dq $end
    $upscope $end $upscope $end' '"b101 !", (NR > 9) "#", ($2 ? "z" : 0) "%a", "b" $2, "b"' >simulated
check "a simulator's line is found among vectors and copies" same simulated
check "a channel is named by its path" same simulated --channel top.key.dq
check "a named channel with no 1-Wire does not agree" reports "no telling" key simulated --channel ready
check "an unknown channel" refused "no channel 'D7'; the capture has 'ready', 'dq'" simulated --channel D7
vcd 1ns 1 "$one "'$var wire 1 " late $end' '$2 "!", (NR > 9 ? 1 : $2) "\""' >input
check "two lines need a choice" refused "several channels carry 1-Wire: 'dq', 'late'" input

csv 'Time [s],Channel 0,Channel 1' '%.9f,%d,%d' '$1 / 1e9, (NR > 9), $2' >saleae.csv
check "a Saleae CSV" same saleae.csv
check "a named channel of it" same saleae.csv --channel 'channel 1'
sed 's/,/;/g; s/\./,/; s/[^;]*/"&"/g; s/$/\r/; 1i A title' saleae.csv | iconv -t UTF-16 >input
check "the same from a spreadsheet" same input
csv 'Line,Notes,Time [ms]' '%d.0,none,%.6f' '$2, $1 / 1e6' >input
check "with its columns moved and notes added" same input
csv 'Time [s],Channel 0' '%.9f,%.3f' '$1 / 1e9, $2 ? 4.9 : -0.02' >input
check "an analog CSV" same input
csv 'Time[s], Channel 0' '%.9f, %d' '$1 / 1e9 - 0.01, $2' >input
check "times below zero" gives 0 "-0.009900  Match ROM" "$izkey" replay key input
csv 'Time [s],Channel 0' '%.9f,%s' '$1 / 1e9, (NR == 200 ? "X" : $2)' >input
check "a gap ends a transaction" reports "no reset before them" key input
csv 'Time [s],Channel 0' '%.9f,%d' 'int($1 * 3 / 1000) / 3e6, $2' >input
check "the period of 3 MHz is seen" gives 0 "sample period, 0.333 us" "$izkey" replay key input
for unit in us '\0302\0265s' '\0316\0274s' '\0265s'; do
    csv "$(printf 'Time (%b),Line' "$unit")" '%.3f,%d' '$1 / 1e3, $2' >input
    check "a time in $unit" same input
done
iconv -f ISO-8859-1 -t UTF-16BE input >wide.csv
check "the micro sign in UTF-16" same wide.csv
csv 'Time (ms),Channel A (mV)' '%.6f,%d' '$1 / 1e6, $2 ? 4985 : 14' >input
check "millivolts" same input
csv "$(printf 'Time,Channel A\n(ms),(mV)\n ')" '%.6f,%d' '$1 / 1e6, $2 ? 4985 : 14' >input
check "units in a row of their own" same input
csv "$(printf 'Time,Channel A (mV)\nms,-')" '%.6f,%d' '$1 / 1e6, $2 ? 4985 : 14' >input
check "a dash there leaves the heading's unit" same input
csv 'Time,dq' '%.9f,%d' '$1 / 1e9, $2' >input
check "a time with no unit may be in seconds" same input
csv 'Time,dq' '%.1f,%d' '$1 / 1e3, $2' >input
check "if it is not, the unit is in doubt" reports "us; the time has no unit" key input
csv 'Time,dq' '%d,%d' '$1, $2' >input
check "also if it is out of range" refused "give sigrok's .sr file" input
csv 'Time [ms],dq' '%.9f,%d' '$1 / 1e9, $2' >input
check "a wrong unit" reports "us; a reset lasts about 480 us" key input
csv 'Time [s],CH1' '%.9f,%s' '$1 / 1e9, $2 ? 0.5 : 0.01' >input
check "a probe at x10" reports "values from 0.01 to 0.5 and no low pulse; a high needs" key input
csv 'Time [s],CH1,CH2' '%.9f,%s,1' '$1 / 1e9, $2 ? 4.5 : 1.5' >input
check "each of several channels is described" refused "'CH1' has values from 1.5 to 4.5" input
csv 'Time[s], Data[Hex]' '%.9f, 1%d' '$1 / 1e9, $2' >input
check "channels in one column" reports "export a column for each channel" key input
csv 'Time[s], Data[Hex]' '%.9f, F%d' '$1 / 1e9, $2' >input
check "and with hex digits" refused "a column for each channel" input
port='$var wire 8 ! PINB $end'
vcd 1ns 1 "$port" '"b1" $2, "!"' >input
check "channels in one vector" refused "multi-bit signals are not read" input
vcd 1ns 1 "$port "'$var wire 1 # IRQ $end' '"b1" $2, "!"' >input
check "and beside another signal" reports "multi-bit signals are not read" key input
csv 'microseconds,logic' '%d,%d' '$1 / 1e3, $2' >input
check "a table with no time column" refused "no time column" input
sed "s/ /$(printf '\302\240')/g" plain.vcd >input
check "no-break spaces" same input
# Characters of two and of four bytes lie across the ends of the reader's buffer.
for shift in '' x; do
    { printf '$comment %s' "$shift" && yes "$(printf '\360\237\224\221')" | head -n 50000 |
        tr -d '\n' && echo ' $end' && cat plain.vcd; } | iconv -f UTF-8 -t UTF-16 >input
    check "a long file in UTF-16" same input
done
piped() { tail -n +1 saleae.csv | "$@"; }
check "a pipe is read" piped same /dev/stdin --channel 'Channel 1'
check "but only once" piped refused "add --channel 'Channel 1'" /dev/stdin

{ cat plain.vcd && yes '1!' | head -n 60000; } >long.vcd
on_terminal() { IZKEY=$izkey script -qec '"$IZKEY" replay key long.vcd' /dev/null </dev/null; }
check "a terminal shows progress" gives 0 "% done" on_terminal
check "nothing else does" prints "$(cat expected)" sh -c '"$0" replay key long.vcd 2>&1' "$izkey"

# bad TEXT CONTENTS
bad() { printf '%b' "$2" >input && refused "$1" input; }
header="\$timescale 1 us \$end $one \$enddefinitions \$end\\n"
check "a missing file" refused "cannot open" none
check "a folder" refused "cannot read" .
check "an empty file" bad "empty" ''
check "an endless file" refused "not a capture" /dev/zero
endless() { yes | tr 'y\n' "$1$1" | refused "not a capture" /dev/stdin; }
check "an endless line" endless y
check "endless end-of-file marks" endless '\032'
check "broken UTF-16" bad "starts like UTF-16LE text but is not" 'T\0\0\0330i\0'
printf 'PK\3\4' >input.dsl
check "DSView's file" refused "export a VCD from DSView" input.dsl
check "a key file" refused "not a capture" key
check "a decoder's table" bad "input:2: a value is missing, or" 'Time [s],Value\n0.1,sesame42\n'
check "a CSV with dates" bad "input:2: the time is a date" 'Time [s],A\n2024-01-01T00:00:00,1\n'
check "a spreadsheet's error" bad "input:3: the time is not" 'Time [s],A\n1,1\n#VALUE!,0\n'
check "a CSV with no rows" bad "no rows" 'Time [s],A\n'
check "a CSV that goes back" bad "input:3: the time goes" 'Time [s],A\n2,1\n1,0\n'
check "a CSV cut short" bad "input:3: the row lacks" 'Time [s],A\n1,1\n1.2'
check "a VCD with no time scale" bad 'no $timescale' "$one \$enddefinitions \$end"
check "a VCD cut short" bad 'ends before' "$one"
check "a VCD with other text" bad "input:2: this is neither" "${header}73 65 73"
check "a VCD that goes back" bad "input:3: the time goes" "$header#9\\n#8"
check "a VCD that outlasts the clock" bad "too large" "$header#18446744073709551615"

# session FILE COLUMN_FORMATS HEADER AWK_VALUES
session() {
    { echo "$3" && samples "$4"; } >input.csv
    sigrok-cli -I "csv:samplerate=1000000:column_formats=$2" -i input.csv -o session.sr &&
        mv -- session.sr "$1"
}
odd_name='-$(touch made) "a".sr'
session "$odd_name" 2l 'idle,1-Wire bus' '"0," high'
check "a .sr file of any name" agrees -- "$odd_name"
check "which stays text" test ! -e made
session analog.sr 2a 'CH1,CH2' '"0.01," (high ? 4.9 : 0.12)'
check "an analog .sr file" agrees analog.sr
session mixed.sr l,a 'D0,CH1' 'high "," (high ? 3.3 : 0.12)'
check "a mixed .sr file's logic channel" agrees mixed.sr
check "and its analog one" agrees mixed.sr --channel CH1
head -c 300 mixed.sr >input
check "a .sr file cut short" refused "sigrok-cli cannot read it" input

mkdir tools
with_tools() { env PATH="$work/tools" "$izkey" replay key mixed.sr; }
check "a missing sigrok-cli" gives 1 "needs the program sigrok-cli" with_tools
# It dies after output that would agree.
cat >tools/sigrok-cli <<END
#!/bin/sh
'$(command -v sigrok-cli)' "\$@"
[ "\$2" = --show ] || kill -KILL \$\$
END
chmod +x tools/sigrok-cli
check "a sigrok-cli that dies" gives 1 "sigrok-cli died" with_tools

# real FILE ROM RESETS SEARCHES PERIOD: a key with a recorded chip's code sends just what that chip
# did. The counts are those of sigrok's decoder; SEARCHES are those that end at this chip.
real() {
    "$izkey" new chip.key --force --rom "$2" &&
        reports "no answer of a DS1991" key "$captures/onewire/$1" &&
        reports "sample period, $5 us" chip.key "$captures/onewire/$1" &&
        ! grep -E 'none with the file|a low is neither|garbled|turns to FFh|OUTSIDE|too close' got &&
        prints "$3 $4" awk '/^$/ { exit } NR > 1 {
            count = $1 == "and" ? $2 : 1
            found = $1 == "and" ? found : /Search ROM [^ ]*: agrees/
            resets += count; searches += found * count } END { print resets, searches }' got
}
if [ -n "$captures" ]; then
    check "owdir" real owfs/owdir.sr 0x6700000003a6a842 2 1 1.000
    check "ds18b20" real owfs/ds18b20.sr 0x3f000000c8cf9b28 5 1 1.000
    check "ds1985_polling" real ibutton/ds1985/ds1985_polling.sr 0x05000000586ce20b 24 16 0.125
    check "ds1985_main_memory" real ibutton/ds1985/ds1985_main_memory.sr 0x05000000586ce20b 2 1 0.125
    check "sockit_owm" real sockit_owm/onewire.sr 0x3f000000c8cf9b28 15 2 0.125
else
    echo "$suite: real chips' captures skipped: no CAPTURES=dir, a sigrok-dumps tree, was given"
    echo "$suite-real: 0 passed, 0 failed, 5 skipped"
fi
finish
