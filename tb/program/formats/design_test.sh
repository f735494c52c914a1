#!/usr/bin/env bash
# Usage: design_test.sh IZKEY WORK icarus|verilator
# A simulator builds the cores with the files from izkey convert, and izkey reads what it saves.
set -eu
suite=izkey-design-$3 work=$2
izkey=$(realpath "$1") key=$PWD/tb/program/fixtures/version1.key rtl=$PWD/rtl
here=$PWD/tb/program/formats bench=$PWD/tb/program/formats/design_bench.v
. tb/harness/checks.sh
cd "$work"

icarus() { iverilog -g2005 -y "$rtl" "$bench" && vvp -n a.out; }
verilated() {
    MAKEFLAGS='' verilator --binary -y "$rtl" -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' "$bench" &&
        obj_dir/Vdesign_bench
}
comes_back() {
    "$izkey" convert "$1" back.key --force --rom 02.2BC5FB000000 --tag 0x330092A6D7 &&
        sed 's/= 32$/= 64/' "$key" | cmp - back.key
}

in_c() { cc -std=c99 -Wall -Wextra -pedantic -Werror -I. -xc - -o header <<'C' && ./header; }
#include "key.h"
#include "key.h"
#include <stdio.h>
static const unsigned char memory[] = IZKEY_CONTENTS;
int main(void) {
    printf("%llx %llx %d", IZKEY_ROM_ID, IZKEY_TAG_ID, IZKEY_CLOCKS_PER_BIT);
    for (size_t i = 0; i < sizeof memory; i++)
        printf(" %d", memory[i]);
}
C
in_vhdl() { ghdl -c --std="$1" -Werror key.vhd "$here/design_bench.vhd" -r design_bench; }

# as_icarus_reads SED_SCRIPT: izkey and $readmemh get the same bytes from key.memh, edited so.
as_icarus_reads() {
    sed "$1" plain.memh >key.memh && ! cmp -s plain.memh key.memh && vvp -n a.out &&
        "$izkey" convert key.memh ours.memh --to memh --force &&
        grep -v // loaded.memh | diff -i - ours.memh && cmp plain.memh ours.memh
}

check "convert writes the include" "$izkey" convert "$key" key.vh --to verilog
check "and the memory" "$izkey" convert "$key" key.memh --to memh
check "as one byte a line and nothing else" prints "$(printf '%02X\n' {0..255})" cat key.memh
identity="rom 000000fbc52b02, frame ff98c0048b466dfa, rate 32"
if [ "$3" = icarus ]; then
    check "the cores take the key's identity" gives 0 "$identity" icarus
    check "a byte that was never loaded is named" gives 1 "address 01h is unknown" \
        "$izkey" convert never_loaded.memh never.key --rom 02.2BC5FB000000
    check "an unused parameter gets no warning" verilator --lint-only -Wall --timing -y "$rtl" "$bench"
    check "convert writes a C header" "$izkey" convert "$key" key.h --to c
    check "which has the key's values" prints "fbc52b02 330092a6d7 32 $(seq -s ' ' 0 255)" in_c
    check "convert writes a VHDL package" "$izkey" convert "$key" key.vhd --to vhdl
    for standard in 93 08; do
        check "which has them in VHDL-$standard" gives 0 "all values hold" in_vhdl $standard
    done
else
    check "the cores take the key's identity" gives 0 "$identity" verilated
fi
check "memory that \$readmemh loaded comes back" comes_back loaded.memh
check "so does the memory that CONTENTS gave the core" comes_back core.memh
check "more than the key's memory is refused" gives 1 "ends at address FFh" \
    "$izkey" convert whole_ram.memh whole.key --rom 02.2BC5FB000000
if [ "$3" = icarus ]; then
    cp key.memh plain.memh
    # shellcheck disable=SC2016 # sed's own $
    for edit in 's/./&_/' 's/^/_/; s/$/__/' 's/^/00/' 's/^/0x/' 's/^0//' 's|$|//x|' 's|$|/*/ 1\n*/|' \
        's/$/\r\f\t/' 's/.*/@&\n\L&/' 's/.*/@& xz@& &/' '1!G; h; $!d; s/../@& &/; s/\n\(..\)/ @\1 \1/g' \
        '$s|$| /* never closed|'; do
        check "memh after '$edit' is read as Icarus reads it" as_icarus_reads "$edit"
    done
fi
finish
