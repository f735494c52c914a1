#!/usr/bin/env bash
# Usage: example_test.sh BUILD WORK
# The example bench: it passes on both simulators, fails on a wrong byte, and its trace shows a master's faults.
set -eu
suite=example build=$1 work=$2 root=$PWD izkey=$(realpath "$1/izkey")
. tb/harness/checks.sh
. tb/project/example/page.sh
unset MAKEFLAGS MFLAGS MAKELEVEL
out=$(realpath -m "$build/example") key=$root/examples/example.key

check "the manual has the command" prints "make example" commands using-the-cores.md "Run the example bench"
check "which works" gives 0 "ROM code  21000000fbc52b02" make BUILD="$build" example
cp "$work/stdout" "$work/printed"
check "on both simulators" prints 2 grep -c "the key has stored 8 bytes" "$work/printed"
check "so does the Wishbone bench" prints 2 grep -c "saved through the bus" "$work/printed"
check "and the DPI bench runs" grep "The key and libizkey agree" "$work/printed"
check "the bench's files are private" prints 700 stat -c %a "$out"
check "replay agrees with its trace" gives 0 "Verdict: agrees" "$izkey" replay "$key" "$out/line.vcd"

cd "$work"
# memory FILE OPTION...: its 256 bytes, in hex.
memory() { "$izkey" convert "$@" memory.bin --to memory --force >/dev/null 2>&1 && od -An -v -tx1 memory.bin | tr -d ' \n'; }
saved() { memory "$1/saved.memh" --rom 02.2BC5FB000000; }
hex() { printf %s "$1" | od -An -v -tx1 | tr -d ' \n'; }
zeros() { printf "%0$((2 * $1))d" 0; }
loaded=$(memory "$key")
check "the saved memory has the written bytes, and no other change" prints "${loaded:0:48}$(hex 'Written!')${loaded:64}" saved "$out"

# fails_with TEXT COMMAND...: and saves nothing.
fails_with() {
    rm -f saved.memh
    ! "${@:2}" >failure 2>&1 && grep -F "$1" failure && [ ! -e saved.memh ]
}
# with_wrong_byte ADDRESS: the key holds another byte there than the reader expects.
with_wrong_byte() (
    ulimit -c 0 # Verilator's $fatal aborts
    echo "${loaded:0:2 * $1}a5${loaded:2 * $1 + 2}" | fold -w2 >key.memh
    "$out/verilator/Vbench"
)
check "a wrong ID fails it" fails_with "ID is 4578616d706c65a5" with_wrong_byte 7
check "a wrong password fails it" fails_with "data at 10h is" with_wrong_byte 15
check "wrong data fails it" fails_with "data at 10h is 416e20696e7665a5" with_wrong_byte 23

# on_icarus READER SED-SCRIPT: runs a copy of the bench, with that change made to it and to the reader.
on_icarus() {
    rm -rf bench && cp -R "$root/examples/bench" bench && cp "$root/$1" bench/mine.v &&
        sed -i "$2" bench/bench.v bench/mine.v &&
        make -C bench icarus RTL=../rtl KEY=../example.key IZKEY=../izkey READER=mine.v OUT=..
}
ln -s "$root/rtl" "$key" "$izkey" .
usual=examples/bench/reader.v clocked=tb/project/example/clocked_reader.v
check "a wrong ROM code fails it" fails_with "ROM code is" on_icarus $usual 's/rom_id(IZKEY/rom_id(~IZKEY/'
check "a dead key fails it" fails_with "no key answered" on_icarus $usual 's/(key_pulls || /(/'
check "a reader that takes too long fails it" fails_with "not done after 1 ms" on_icarus $usual 's/TIMEOUT_MS = 2000/TIMEOUT_MS = 1/'

check "the master's other tasks run" gives 0 "read 551234" on_icarus tb/project/example/every_task_reader.v ''
check "and leave what the datasheet says" \
    prints "${loaded:0:256}$(hex 'a new IDpassword')$(zeros 40)5555555555551234${loaded:384:112}$(zeros 8)" saved .

# replay_says SED-SCRIPT STATUS TEXT
replay_says() {
    on_icarus $clocked "$1" || return
    status=0
    "$izkey" replay "$key" line.vcd >verdict || status=$?
    cat verdict
    [ $status = "$2" ] && grep -qE "$3" verdict
}
check "replay reports a master whose zeros are too short" replay_says 's/ZERO_LOW = 60/ZERO_LOW = 31/' 1 'Write-.* -[0-9]'
# The traced key is ours, so even its decoy agrees.
check "and names a wrong password" replay_says 's/sesame42/sesame43/' 0 'Read Subkey 0, wrong password'
check "which its verdict leaves unconfirmed" grep 'Unconfirmed: .*subkey 0 (password' verdict
finish
