#!/usr/bin/env bash
# Usage: tag_pages_test.sh IZKEY WORK
# A tag's owner follows the manual, and the tag comes out with its own ID and rate.
set -eu
suite=izkey-tag-pages work=$2 root=$PWD
izkey=$(realpath "$1") page=replacing-a-tag.md
. tb/harness/checks.sh
. tb/project/example/page.sh
cd "$work"
mkdir build examples
ln -s "$izkey" build/izkey
ln -s "$root/rtl" .
cp "$root/tb/program/fixtures/tag.rfid" .
PATH=$work/build:$PATH

# sends TEXT: the design in using-the-cores.md, built by that page's commands from my.key, sends TEXT.
sends() {
    rm -f my_key.vh && mv my.key examples/example.key && runs using-the-cores.md Instantiate &&
        iverilog -y rtl "$root/tb/program/formats/tag_bench.v" my_design.v && prints "$1" vvp -n a.out
}
block using-the-cores.md verilog >my_design.v

check "the commands for a Flipper's file work" runs $page "From a Flipper's file"
# In place of synthesis, a mock records the parameters. test-bitstream simulates a real one at rate 32.
mock=tb/hardware/bitstream/mock_flow.sh
check "the page flashes my.key" prints "make flash BOARD=upduino KEY=my.key" commands $page Flash
check "whose bitstream builds" env -C "$root" MOCK="$work" BOARD=upduino KEY="$work/my.key" YOSYS="$mock yosys" \
    NEXTPNR="$mock nextpnr" ICEPACK="$mock icepack" synth/bitstream.sh "$izkey" "$work"
check "with the tag's ID and rate" grep "TAG_ID 40'h330092A6D7 -set CLOCKS_PER_BIT 32" upduino/izkey.bin
check "the manual's design sends it at 32" sends "frame ff98c0048b466dfa at 32 clocks a bit"
check "the commands for a Proxmark's ID work" runs $page "From a Proxmark's ID"
check "and give the same" sends "frame ff98c0048b466dfa at 32 clocks a bit"
check "the commands for printed numbers work" runs $page "From the printed numbers"
check "and give the whole ID at the usual rate" sends "frame ff98c0048b466dfa at 64 clocks a bit"
check "the page has no other command" prints 5 grep -c '^    ' "$docs/$page"
finish
