#!/usr/bin/env bash
# Usage: page_test.sh OUT, from the project's root.
# Checks that docs/wiring.md and its pictures agree with the netlists and the pin files.
set -eu
export LC_ALL=C
suite=wiring-page work=$1
. tb/harness/checks.sh

fails() { ! "$@"; }

# Each of these prints sorted lines, for diff.
pins_in_files() {
    awk '$1 == "set_io" {
        board = FILENAME
        gsub(/.*\/|\.pcf$/, "", board)
        print board, $(NF - 1), $NF
    }' constraints/*.pcf | sort
}
# The page has the pins that a user wires, and on_board_pins.md has the rest.
pins_on_page() {
    awk -F' *[|] *' '{ gsub(/`/, "") }
        $2 == "Signal" { columns = split($0, board); next }
        !NF { columns = 0 }
        $2 ~ /^[a-z]/ {
            for (i = 3; i < columns; i++)
                if (split($i, word, " ") && word[1] != "none") print board[i], $2, word[1]
        }' "$1" tb/hardware/frontend/on_board_pins.md | sort
}
parts_in_netlists() {
    awk '/^[A-Z]/ { gsub(/^[MX]|[a-f]$/, "", $1); print $1, $NF }' synth/frontend/*.cir | sort -u
}
# Turns lines like "R1|3.3 kΩ" into the netlists' "R1 3.3k".
as_spice() { sed -E 's/ MΩ$/Meg/; s/ (k|p|n|µ)?(Ω|F|H)$/\1/; s/µ/u/; s/\|/ /' | sort -u; }
# The page has "1 kΩ (R15, R17)" or "BSS138 (Q11)".
parts_on_page() {
    grep -oE '([0-9.]+ [^ ]*(Ω|F|H)|[0-9A-Z]+) \([A-Z][0-9]+(, [A-Z][0-9]+)*\)' "$1" |
        awk -F' *[()]' '{ for (i = split($2, part, ", "); i; i--) print part[i] "|" $1 }' | as_spice
}
parts_in_pictures() {
    sed -n 's/.*class="part"[^>]*>\([^<]*\)<tspan[^>]*>\([^<]*\)<.*/\1|\2/p' "$@" | as_spice
}

# agree EXPECTED COMMAND...
agree() {
    expected=$1
    shift
    [ -s "$expected" ] && "$@" | diff "$expected" -
}

page=docs/wiring.md
pins_in_files >"$work/pins.txt"
parts_in_netlists >"$work/parts.txt"
check "$page has the pin files' pins" agree "$work/pins.txt" pins_on_page $page
check "$page lists the netlists' parts" agree "$work/parts.txt" parts_on_page $page
check "the pictures show the netlists' parts" agree "$work/parts.txt" parts_in_pictures docs/img/wiring*.svg
sed 's/| 78 /| 87 /; s/ 3.3 nF / 33 nF /' $page >"$work/wrong.md"
check "a wrong pin on the page is caught" fails agree "$work/pins.txt" pins_on_page "$work/wrong.md"
check "a wrong part on the page is caught" fails agree "$work/parts.txt" parts_on_page "$work/wrong.md"
finish
