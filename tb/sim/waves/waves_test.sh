#!/usr/bin/env bash
# Usage: waves_test.sh quick|long
# Tests make waves: a trace holds every signal of its layout, and a failure is shown at the marker.
set -euo pipefail
suite=waves work=$BUILD/waves-test-$1
. tb/harness/checks.sh
. tb/project/example/page.sh
unset DISPLAY WAYLAND_DISPLAY
out=$work key_pin=replay.probe.chip.dq_pull
wrong_byte=the_scoreboard_objects_when_rtl_and_model_agree_on_a_wrong_byte

# waves SETTING...
waves() { env T= SEED= CHIP= AT= SCRIPT= KEY= "$@" tb/sim/waves/waves.sh "$out"; }

# shows NAME PIN: every signal of the layout is in the trace under its whole path, and the model's output follows PIN.
shows() {
    fst2vcd "$out/$1.fst" | awk -v pin="$2" '
        NR == FNR { if (/^[a-zA-Z]/) { sub(/\[.*/, ""); wanted[$0] }; next }
        $1 == "$scope" { scope = scope $3 "." }
        $1 == "$upscope" { sub(/[^.]*\.$/, "", scope) }
        $1 == "$var" { path = scope $5; delete wanted[path]; sub(/^TOP\./, "", path); code[path] = $4 }
        /^[01]/ { count[substr($0, 2)]++ }
        END {
            for (name in wanted) { print "missing " name; bad = 1 }
            edges = count[code[pin]]
            print edges, count[code["replay.model_output"]]
            exit bad || edges < 3 || edges != count[code["replay.model_output"]]
        }' "$out/$1.gtkw" -
}

# changes NAME text|hex SIGNAL [OTHER]: the signal's values in turn, without blanks and dashes. With
# OTHER, each comes after the text that that one has when the value ends.
changes() {
    fst2vcd "$out/$1.fst" | awk -v form="$2" -v signal="$3" -v other="${4:-}" '
        function decoded(bits, form,    at, bit, byte, result) {
            for (at = 2; at < length(bits); at += 8) {
                for (bit = byte = 0; bit < 8; bit++) byte = 2 * byte + substr(bits, at + bit, 1)
                result = result (form == "hex" ? sprintf("%02X", byte) : byte > 32 ? sprintf("%c", byte) : "")
            }
            return result
        }
        function show() { if (value != "" && value != "-") print (other ? beside ":" : "") value }
        $1 == "$var" && $5 == signal { code = $4 }
        $1 == "$var" && $5 == other { other_code = $4 }
        /^b/ && $2 == code { show(); value = decoded($1, form) }
        /^b/ && $2 == other_code { beside = decoded($1, "text") }
        END { show() }' | xargs
}

# at_marker NAME [SIGNAL]: what the layout's top rows hold, in the form
#     heading: label=value label=value, differs 0 then 1, goes on
# "differs" is given just before the marker and on it. "goes on" means that the clock runs for at least
# 0.1 ms after the marker. With SIGNAL, the line ends with that signal's bits on the marker.
at_marker() {
    marker=$(sed -n 's/^gtkwave::setMarker //p' "$out/$1.tcl")
    fst2vcd "$out/$1.fst" | awk -v marker="$marker" -v signal="${2:-}" '
        function text(bits,    at, bit, byte, result) {
            if (length(bits) == 1) return bits
            for (at = 1; at < length(bits); at += 8) {
                for (bit = byte = 0; bit < 8; bit++) byte = 2 * byte + substr(bits, at + bit, 1)
                if (byte > 32) result = result sprintf("%c", byte)
            }
            return result
        }
        NR == FNR {
            if (heading == "" && /^-/) heading = substr($0, 2)
            if (sub(/^\+\{/, "")) { sub(/\[.*/, ""); split($0, part, /\} (TOP\.)?/); label[++rows] = part[1]; row[rows] = part[2] }
            next
        }
        $1 == "$scope" && $3 != "TOP" { scope = scope $3 "." }
        $1 == "$upscope" { sub(/[^.]*\.$/, "", scope) }
        $1 == "$var" { code[scope $5] = $4 }
        /^#/ { time = substr($0, 2) + 0; if (time < marker) before = ""; else if (before == "") before = value[code["replay.differs"]] }
        time <= marker && /^[01]/ { value[substr($0, 2)] = substr($0, 1, 1) }
        time <= marker && /^b/ { value[$2] = substr($1, 2) }
        time > marker + 1e8 && $0 == "1" code["replay.clk"] { goes_on = 1 }
        END {
            printf "%s: %s=%s %s=%s", heading, label[1], text(value[code[row[1]]]), label[2], text(value[code[row[2]]])
            printf ", differs %s then %s, %s", before, value[code["replay.differs"]], goes_on ? "goes on" : "stops"
            print signal == "" ? "" : ", " value[code["replay.probe." signal]]
        }' "$out/$1.gtkw" -
}

# Runs the command that the demonstration's failure prints.
follows_a_mismatch() {
    ! T=demo/ SEED=7 "$BUILD/sim" >"$work/failure" || return 1
    grep 'a_deliberate_mismatch, seed 7, cycle [0-9]*: ram.read_data is 55h in the RTL and 54h' \
        "$work/failure" || return 1
    settings=$(sed -n 's/^  make waves //p' "$work/failure")
    # shellcheck disable=SC2086 # one word for each setting
    ! waves $settings
}

# seeded TEST [SIGNAL]: at_marker for one of test_harness.c's tests, which seed a fault and expect the failure.
seeded() { waves T="$1" >&2 && at_marker "$@"; }

quick() {
    out=$BUILD/waves
    rm -f "$out"/*.fst
    read_rom=read_rom_sends_family_serial_and_crc
    check "the manual's commands work" gives 0 "There is no display" runs traces.md "Look at a trace"
    check "a test's layout fits its trace" shows $read_rom $key_pin
    check "a script's layout fits its trace" shows script $key_pin
    check "each byte lies under its own field, and equal bytes are not merged" prints \
        "ROM_COMMAND:33$(printf ' ROM_CODE:%s' 02 2B C5 FB 00 00 00 21)" changes $read_rom text line_byte field

    out=$work
    {
        printf 'reset\nwrite %s\n' 33 55 F0 0F 'CC 96 C9 36 12 12'
        printf 'reset\nwrite CC %s\n' '69 C0 3F' '3C 00 FF' '99 10 EF' '66 10 EF' '5A 00 FF'
    } >"$work/it's \$mine.script"
    check "a user's script is traced" gives 0 script.fst waves SCRIPT="$work/it's \$mine.script"
    check "each ROM command shows by name" prints "READ_ROM MATCH_ROM SEARCH_ROM$(printf ' SKIP_ROM%.0s' 1 2 3 4 5 6)" \
        changes script text rom_command
    check "each memory function shows by name" prints \
        "WRITE_SCRATCHPAD READ_SCRATCHPAD COPY_SCRATCHPAD WRITE_SUBKEY READ_SUBKEY WRITE_PASSWORD" \
        changes script text memory_function
    check "the memory shows each write" prints "5555555555555555 5512555555555555 5512125555555555" changes script hex memory_C8

    check "an unknown test is refused" gives 2 "no test matches" waves T=no_such_test
    check "a test with no RTL is refused" gives 1 "nothing to show" waves T=arguments_out_of_range
    check "a mismatch prints the command that opens its trace" follows_a_mismatch
    check "that trace has the RTL's value above the model's, and they part at the marker" prints \
        "ram.read_data: RTL=55h model=54h, differs 0 then 1, goes on, 01010101" \
        at_marker a_deliberate_mismatch chip.ram.read_data
    check "a wrong slot has the key's answer above the scoreboard's" prints \
        "answer: RTL=1 scoreboard=0, differs 1 then 1, goes on" seeded $wrong_byte.0
}

# Whether subkey 0's ID ends as the first contents of stored_probe.sv.
holds_first_contents() { [[ $(changes "$1" hex memory_00) == *A5A4A7A6A1A0A3A2 ]]; }

other_chips() {
    check "a tag is traced" gives 0 "showing the first" waves T=the_known_frames
    check "its layout fits it" shows the_known_frames_repeat_with_no_gap.0 replay.load_on

    name=a_record_is_as_the_format_says_and_the_izkey_program_reads_it
    check "a key with flash is traced" gives 0 Trace: waves T=$name
    check "its layout fits it" shows $name $key_pin
    check "its trace has the key's memory" holds_first_contents $name

    name=under_rst_the_host_loads_another_key
    check "a hosted key that is often paused is traced" gives 0 Trace: waves T=$name
    check "its layout fits it" shows $name $key_pin
    check "the pauses do not break up its bytes" gives 0 "ROM_COMMAND:33 ROM_CODE:02 ROM_CODE:2B" changes $name text line_byte field
}

failures_of_other_kinds() {
    check "a wrong byte of memory is shown" prints "memory at 20h: RTL=55h scoreboard=54h, differs 1 then 1, stops" \
        seeded $wrong_byte.1
    check "a byte that the test does not expect is shown" prints "byte read: RTL=02h test=01h, differs 1 then 1, goes on" \
        seeded the_rig_objects_to_a_byte_that_the_test_does_not_expect
    check "a tag's register is shown" prints "position: RTL=1h model=2h, differs 0 then 1, goes on" \
        seeded a_corrupt_tag_model_is_noticed
    check "a tag's wrong load is shown" prints "load: RTL=0 scoreboard=1, differs 0 then 1, goes on" \
        seeded the_scoreboard_objects_to_a_tag_at_the_wrong_rate
    pin="dq_pull: RTL=0 model=1, differs 0 then 1, goes on, 0"
    check "a hosted key's output is shown" prints "$pin" seeded a_wrong_rom_id_in_the_model_shows_on_the_pin.0 chip.dq_pull
    check "a stored key's output is shown" prints "$pin" seeded a_wrong_rom_id_in_the_model_shows_on_the_pin.1 chip.dq_pull
    check "with no CHIP, the key that fails is the one shown" prints \
        "ram.read_data: RTL=55h model=54h, differs 0 then 1, goes on" seeded corrupt_memory_in_the_model_stops_a_running_test.1
    check "a test that passes is traced with AT" gives 0 Trace: waves AT=30000
    check "its marker is after 30,000 periods of 83,332 ps" \
        grep -x 'gtkwave::setMarker 2499960000' "$out/read_rom_sends_family_serial_and_crc.tcl"
}

# faulty BYTES SIGNAL: at_marker for a script that writes those bytes to the faulty RTL. The script first
# reads for longer than the 50 ms that a failure's trace keeps.
faulty() {
    printf 'reset\nread 128\nreset\nwrite %s\nwrite FF FF\n' "$1" >"$work/fault.script"
    out=$faulty_build/waves
    ! $MAKE -s waves BUILD="$faulty_build" VERILATOR="${VERILATOR:-verilator} -y $faulty_build/faults" \
        T= CHIP= AT= KEY= SCRIPT="$work/fault.script" >&2 && at_marker script "$2"
}

# Three faults in the RTL itself, each of which needs its own bytes to show.
faults_in_the_rtl() {
    faulty_build=$BUILD/waves-test-long/build
    mkdir -p "$faulty_build/faults"
    sed "s/MATCH_ROM = 8'h55/MATCH_ROM = 8'h0F/" rtl/onewire_rom.v >"$faulty_build/faults/onewire_rom.v"
    sed -e "s/\.write_data(write_data)/.write_data(write_data == 8'h12 ? 8'h13 : write_data)/" \
        -e "s/\.dq_pull(dq_pull)/.dq_pull(pull)/" \
        -e "s/^    wire  *write;/& wire pull; assign dq_pull = pull || (write \\&\\& write_data == 8'h34);/" \
        rtl/iz1991.v >"$faulty_build/faults/iz1991.v"
    check "a register that is wrong in the RTL is shown" prints \
        "rom.in_code: RTL=1 model=0, differs 0 then 1, goes on, 1" faulty 0F chip.core.rom.in_code
    check "a wrong write to the RAM is shown" prints \
        "ram.write_data: RTL=13h model=12h, differs 0 then 1, goes on, 00010011" faulty 'CC 96 C0 3F 12' chip.ram.write_data
    check "a wrong output is shown" prints \
        "dq_pull: RTL=1 model=0, differs 0 then 1, goes on, 1" faulty 'CC 96 C0 3F 34' chip.dq_pull
}

# Asks GTKWave itself for the top rows, the marker, and how far across the window the marker is.
opens_at_the_marker() {
    name=$out/a_deliberate_mismatch
    follows_a_mismatch >&2 || return 1
    cat "$name.tcl" - >"$work/ask.tcl" <<'END'
set marker [gtkwave::getMarker]
set start [gtkwave::getWindowStartTime]
set percent [expr {100 * ($marker - $start) / ([gtkwave::getWindowEndTime] - $start)}]
puts "shown: [gtkwave::getTraceNameFromIndex 1] [gtkwave::getTraceNameFromIndex 2] $marker [expr {$percent > 50 && $percent < 85}]"
gtkwave::/File/Quit
END
    timeout 120 xvfb-run -a gtkwave -S "$work/ask.tcl" "$name.fst" "$name.gtkw" |
        grep -x "shown: RTL model $(sed -n 's/^gtkwave::setMarker //p' "$name.tcl") 1"
}

long() {
    other_chips
    failures_of_other_kinds
    faults_in_the_rtl
    if command -v xvfb-run >/dev/null; then
        check "GTKWave opens a failure with its rows on top and the marker in view" opens_at_the_marker
    else
        skip "the check in GTKWave's own window, as xvfb-run is not installed"
    fi
}

"$1"
finish
