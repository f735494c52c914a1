#!/bin/sh
# Usage: BOARD=b unpack.sh FOLDER
# Prints FOLDER/izkey.bin as the Verilog module `chip`, with the pin file's names.
set -eu
. synth/board.sh

# icebox_vlog crashes on the option.
sed 's/-pullup yes//' "constraints/$BOARD.pcf" >"$1/plain.pcf"
iceunpack "$1/izkey.bin" "$1/unpacked.asc"
icebox_vlog -s -d "$package" -p "$1/plain.pcf" "$1/unpacked.asc" >"$1/unpacked.v"

# It declares some ports again as wires or registers, which only the old style of header allows.
awk '/^module chip/ {
    gsub(/.*\(|\).*/, "")
    names = $0
    gsub(/(input|output|inout) /, "", names)
    gsub(/,/, ";")
    $0 = "module chip (" names "); " $0 ";"
} 1' "$1/unpacked.v"
