#!/usr/bin/env bash
# Usage: integration_test.sh BUILD WORK
# The Wishbone and DPI examples run from an installed izkey, and each fails when its design is wrong.
set -eu
suite=integration build=$1 work=$2
. tb/harness/checks.sh
. tb/project/example/page.sh
unset MAKEFLAGS MFLAGS MAKELEVEL PREFIX DESTDIR LIBDIR

prefix=$work/prefix
make BUILD="$build" INSTALL=no install PREFIX="$prefix" >/dev/null
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" PATH="$prefix/bin:$PATH"
cd "$work"
ulimit -c 0 # Verilator's $fatal aborts

check "the manual's commands run the DPI example" gives 0 "The key and libizkey agree" \
    runs library.md "reference model in SystemVerilog"
# The bench runs for over 50 ms at 16 MHz.
check "and it compares every cycle" grep -E 'libizkey in [89][0-9]{5} cycles' stdout

# fails_with TEXT FILE SED-SCRIPT MAKE-ARGUMENT...: with that change to the file, the bench fails and says so.
fails_with() {
    cp "$2" unchanged && sed -i "$3" "$2"
    status=0
    timeout 600 make "${@:4}" >failure 2>&1 || status=$?
    cp unchanged "$2"
    cat failure
    [ $status != 0 ] && grep -q -e "$1" failure
}

dpi_fails_with() { fails_with "$@" -C my-bench/dpi; }
rtl=$prefix/share/izkey/rtl
check "a key whose steps are one cycle too long fails it" \
    dpi_fails_with "is 0 in the design and 1 in libizkey" "$rtl/onewire_delay.v" 's/LAST_CYCLE = /&1 + /'
check "a key that stores other data than it was sent fails it" \
    dpi_fails_with "after [0-9]\{6\} cycles dq_pull" "$rtl/iz1991_hosted.v" 's/: write_data)/: ~write_data)/'
check "a model that is not lined up fails it" \
    dpi_fails_with "is 1 in the design and 0 in libizkey" my-bench/dpi/iz1991_checker.sv "/void'(izkey_tick/d"
check "a line that changes just as rst ends is refused" \
    dpi_fails_with "must be steady" my-bench/dpi/bench.sv 's/^ *rst = 1.b0;/line_is_held = 0; repeat (2) @(negedge clk); &/'
check "the checker passes Verilator's lint" verilator --lint-only -Wall my-bench/dpi/iz1991_checker.sv

# As the manual tells users to link their own bench, with the shared library.
links_by_pkg_config() {
    LD_LIBRARY_PATH=$prefix/lib make -C my-bench/dpi VERILATOR_FLAGS="-LDFLAGS '$(pkg-config --libs izkey)'"
}
check "it also links with pkg-config's flags" gives 0 "The key and libizkey agree" links_by_pkg_config

slave_fails_with() { fails_with "$1" my-bench/wishbone/iz1991_wishbone.v "$2" -C my-bench/wishbone icarus; }
check "a Wishbone slave that does not pause fails its bench" slave_fails_with "paused key answered" 's/load || !pause/1'"'"'b1/'
check "so does one that spoils the ROM ID" slave_fails_with "the ROM ID is" 's/8\] <= dat_i/8] <= ~dat_i/'
check "one that misses a change" slave_fails_with "CHANGED is clear" 's/stores || //'
check "one that loads the wrong bytes" slave_fails_with "saved byte 00 is wrong" 's/data(dat_i)/data(~dat_i)/'
check "and one that never answers" slave_fails_with "not done after" 's/ack_o <= request/ack_o <= 0/'
check "the slave passes Verilator's lint" verilator --lint-only -Wall -y "$rtl" my-bench/wishbone/iz1991_wishbone.v
finish
