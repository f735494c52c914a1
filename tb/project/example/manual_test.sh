#!/usr/bin/env bash
# Usage: manual_test.sh IZKEY WORK
# The manual's Verilog compiles as printed, and each command on the cores' page has a test.
set -eu
suite=manual work=$2 root=$PWD
. tb/harness/checks.sh
. tb/project/example/page.sh
unset MAKEFLAGS MFLAGS MAKELEVEL
page=using-the-cores.md
mkdir "$work/bin"
ln -s "$(realpath "$1")" "$work/bin"
export PATH=$work/bin:$PATH
cd "$work"
ln -s "$root/rtl" "$root/examples" .

is_quiet() { "$@" 2>warnings && ! grep . warnings; }
block $page verilog >my_design.v
check "the page's design compiles by its commands, with no warning" is_quiet runs $page Instantiate

# compiles PAGE N
compiles() {
    name=$(block "$1" verilog "$2" | sed -n 's/^module \([a-z0-9_]*\).*/\1/p')
    block "$1" verilog "$2" >"$name.v" && verilator --lint-only -Wall --top-module "$name" "$name.v" rtl/*.v &&
        is_quiet iverilog -g2005 -Wall -s "$name" -o block.vvp "$name.v" rtl/*.v
}
for name in $page hosted-key.md; do
    blocks=$(grep -c '^```verilog' "$docs/$name")
    for n in $(seq "$blocks"); do check "$name's Verilog block $n compiles" compiles "$name" "$n"; done
done

# No tool here acts on this attribute, so only its place can be checked.
memory_as_vivado_reads_it() { verilator -E -P rtl/iz1991_hosted_ram.v | tr -d ' \n'; }
check "the hosted key's memory has the attribute that its page names" \
    gives 0 '(*rw_addr_collision="yes"*)reg[7:0]bytes' memory_as_vivado_reads_it

# Other groups run these sections: install, example, fusesoc, sim and waves.
untested() {
    awk '/^```/ { fenced = !fenced } /^#/ && !fenced { heading = $0 } /^    / && !fenced { print heading }' "$docs/$page" |
        sed -E '/(Instantiate|your own master|example bench|FuseSoC|co-simulation|a trace|a failure)$/d'
}
check "no other section has commands" prints '' untested
check "the co-simulation's is the usual one" prints "make sim" commands $page co-simulation
make -C "$root" help >targets
unknown_targets() { grep -oE '(`|  )make [a-z-]+' "$docs/$page" | sed 's/.*make //; /^icarus$/d; /^verilator$/d' | grep -vxFf <(awk '{ print $2 }' targets) || true; }
check "each target that the page names is in make help" prints '' unknown_targets
finish
