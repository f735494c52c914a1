#!/usr/bin/env bash
# Usage: single_file_test.sh BUILD WORK
# The files that people copy: izkey.c and izkey.h away from the tree, and the RTL. WARNINGS has our flags.
set -eu
suite=single-file work=$2 root=$PWD
. tb/harness/checks.sh
cp "$1"/single-file/izkey.[ch] "$work"
cd "$work"

holds_licence() { [[ $(sed 's/^ \* \?//' "$1") == *"$(cat "$root/LICENSE")"* ]]; }
check "izkey.c holds the whole licence" holds_licence izkey.c
check "izkey.h too" holds_licence izkey.h
untagged() { find "$root/rtl" -type f -exec awk 'FNR == 1 && !/^(\/\/|--) SPDX-License-Identifier: MIT$/ { print FILENAME }' {} +; }
check "each file of the RTL starts with a licence tag" prints '' untagged

# builds COMPILER OPTION...
builds() {
    rm -f izkey.o
    # shellcheck disable=SC2086 # one word for each flag
    "$@" -std=c99 -pedantic-errors ${WARNINGS:?} -Werror -c izkey.c
}
public=$(sed -n 's/^[a-z].*[ *]\(izkey_[a-z_]*\)(.*/\1/p' izkey.h | sort)
globals() { nm -gP --defined-only izkey.o | cut -d' ' -f1 | sort; }
# The compiler brings the helpers for ARM's missing instructions.
wanted() { nm -uP izkey.o | cut -d' ' -f1 | grep -v '^__aeabi_' | sort | xargs; }
reads_rom() { cc -I. "$root/examples/embed.c" izkey.o -o embed && prints 21000000FBC52B02 ./embed; }

check "it builds as C99 with no warning" builds cc -O2
check "only the header's functions are global" prints "$public" globals
check "the example runs on it" reads_rom

# With no headers but the compiler's own.
freestanding=(clang -ffreestanding -nostdlibinc -Os)
check "it builds for Windows" builds "${freestanding[@]}" --target=x86_64-pc-windows-msvc
check "it builds for WebAssembly" builds "${freestanding[@]}" --target=wasm32
check "it builds for a Cortex-M0" builds "${freestanding[@]}" --target=thumbv6m-none-eabi -mcpu=cortex-m0
check "with the same globals" prints "$public" globals
check "and needs just three functions" prints "memcmp memcpy memset" wanted
finish
