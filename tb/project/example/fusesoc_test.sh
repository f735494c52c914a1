#!/usr/bin/env bash
# Usage: fusesoc_test.sh FUSESOC IZKEY WORK
# FuseSoC itself reads izkey.core, lints each core from just the files that it lists, and runs the bench.
set -eu
suite=fusesoc work=$3 root=$PWD
version=$(sed -n 's/^.define IZKEY_VERSION "\(.*\)"/\1/p' cmodel/izkey.h)
. tb/harness/checks.sh
. tb/project/example/page.sh
mkdir "$work/bin"
ln -s "$(realpath "$1")" "$(realpath "$2")" "$work/bin"
export PATH=$work/bin:$PATH
cd "$work"
unset MAKEFLAGS MFLAGS MAKELEVEL
export XDG_CACHE_HOME="$work/cache" XDG_CONFIG_HOME="$work/config" XDG_DATA_HOME="$work/data"

# A copy, since FuseSoC would also find the cores that other suites install under build/.
mkdir -p cores/izkey cores/user
cp -R "$root/izkey.core" "$root/rtl" "$root/examples" cores/izkey
cat >cores/user/user.core <<'CORE'
CAPI=2:
name: ::user:0
filesets:
  chips: {depend: [izkey]}
targets:
  default:
    filesets: [chips]
    toplevel: iz1991
    flow: lint
    flow_options: {tool: verilator}
CORE
run() { fusesoc --cores-root cores run "$@"; }

check "the core has the release's version" gives 0 "::izkey:$version" fusesoc --cores-root cores core list
check "iz1991 lints" run --target=iz1991 izkey --CLK_HZ=48000000
check "iz2804 lints" run --target=iz2804 izkey --CLOCKS_PER_BIT=32 --INVERT=1
refuses() { ! run "$@" >refusal 2>&1 && grep CLK_HZ refusal; }
check "a parameter reaches the RTL" refuses --target=iz1991 izkey --CLK_HZ=1000
check "another core can depend on it" run user
find build -name '*.v' -o -name '*.vhd' >exported
check "flash storage and VHDL stay out" lacks 'journal_|spi_|_stored|\.vhd' exported
check "the flag izkey_vhdl is accepted" run --setup --flag izkey_vhdl user
check "and adds the VHDL package" gives 0 izkey_cores.vhd find build -name '*.vhd'

cd cores/izkey
check "the manual's commands work" gives 0 "" runs using-the-cores.md FuseSoC
cp "$work/stdout" "$work/printed"
check "and both simulators run the bench to its end" prints 2 grep -c "the key has stored 8 bytes" "$work/printed"
sed -i 's/rom_id(IZKEY_ROM_ID)/rom_id(~IZKEY_ROM_ID)/' examples/bench/bench.v
fails() { ! fusesoc --cores-root . run --target=example izkey >"$work/failure" 2>&1 && grep "ROM code is" "$work/failure"; }
check "a wrong byte fails the run" fails
finish
