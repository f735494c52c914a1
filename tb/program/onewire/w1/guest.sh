#!/usr/bin/env bash
# The commands with --w1, on a real kernel's w1. w1_test.sh runs this inside QEMU.
set -eu
suite=w1 work=/work
# shellcheck source=tb/harness/checks.sh
. /checks.sh
cd "$work"
export XDG_STATE_HOME=$work

rom=02.2BC5FB000000 twin=/sys/module/twin/parameters
# In this key file each byte is its own address.
cp /version1.key a.key
printf '%s\n' 08090A0B0C0D0E0F 48494A4B4C4D4E4F 88898A8B8C8D8E8F >passwords
holds_the_file() { prints "$(seq 0 255 | xargs printf %02x)" cat $twin/memory; }
with_input() { input=$1 && shift && "$@" <"$input"; }
# eventually COMMAND...: it succeeds within about a minute.
eventually() {
    for _ in $(seq 300); do
        ! "$@" || return 0
        sleep 0.2
    done
    return 1
}

# while_set 'PARAMETER...' COMMAND...
while_set() {
    names=$1 result=0
    shift
    for name in $names; do echo 1 >"$twin/$name"; done
    "$@" || result=$?
    for name in $names; do echo 0 >"$twin/$name"; done
    return $result
}

check "a kernel without w1 is explained" gives 1 "no w1 bus here" izkey scan --w1 1
# The kernel then searches the bus 50 times a second, between izkey's messages.
check "w1 loads" insmod /wire.ko timeout=0 timeout_us=20000
check "w1 without an adapter is explained" gives 1 "no w1 bus here" izkey scan --w1 1
check "the twin's bus loads" insmod /twin.ko
check "the kernel finds the key" eventually test -e /sys/bus/w1/devices/02-000000fbc52b
check "a wrong number is explained" gives 1 "no w1 bus number 7; Linux has 1" izkey scan --w1 7
check "an empty bus is explained" while_set lifted gives 1 "no key answers" izkey scan --w1 1
check "and so it is on a DS9490R" while_set 'lifted always_present' gives 1 "no key answers" izkey scan --w1 1
check "a short is explained" while_set shorted gives 1 "shorted to ground" izkey scan --w1 1

check "scan finds the key" gives 0 "$rom  DS1991" izkey scan --w1 1
echo 'user:x:1000:1000::/:/bin/sh' >/etc/passwd
check "and needs no root" gives 0 "$rom  DS1991" su user -c 'izkey scan --w1 1'
refutes() { ! izkey verify "$1" --w1 1 >verdict 2>&1 && cat verdict && grep "not a true copy" verdict; }
check "verify tells a new key from the file" refutes a.key
check "write succeeds" gives 0 "read them back" izkey write a.key --w1 1 --force
check "the key holds the file" holds_the_file
check "read succeeds" gives 0 "Wrote copy.key, ROM $rom" with_input passwords izkey read copy.key --w1 1
same_memory() { izkey convert copy.key copy.bin --to memory && prints "$(cat $twin/memory)" xxd -p -c 256 copy.bin; }
check "the copy is as the key" same_memory
check "verify confirms the copy" gives 0 "is a true copy" izkey verify copy.key --w1 1
sed 's/^48/49/' passwords >mistyped
check "read takes a mistyped password" with_input mistyped izkey read decoy.key --w1 1
check "and verify finds that out" refutes decoy.key
printf '%s\n' select 'read-subkey 1 password 48494A4B4C4D4E4F count 3' 'expect 50 51 52' read-rom \
    'expect 02 2B C5 FB 00 00 00 21' search-rom 'expect 02 2B C5 FB 00 00 00 21' >script
check "a script plays" gives 0 "  ok" izkey run --w1 1 script
check "check succeeds" gives 0 "agrees" izkey check --w1 1
check "none of those changed the key" holds_the_file
printf '%s\n' select 'write-scratchpad at 3F data 5A' >script
check "a script may end in a write" izkey run --w1 1 script
check "which reaches the key" grep 'fe5a$' $twin/memory
check "check --erase succeeds" gives 0 "49 agree, 0 differ, 3 not tried" izkey check --w1 1 --erase 2

yes reset | head -n 100000 >script
izkey run --w1 1 script >played 2>errors &
player=$!
eventually test -s played
kill -STOP $player
check "a second izkey is kept off the bus" gives 1 "the bus is busy" izkey scan --w1 1
check "the adapter is unplugged" rmmod twin
kill -CONT $player
status=0
wait $player || status=$?
check "that ends the first izkey" test $status = 1
check "which says so" grep "adapter was unplugged" errors

# A DS9490R, whose key arrives after the kernel's search. If w1's own search command finds such a
# key, the kernel keeps the bus's mutex for good.
rmmod wire
insmod /wire.ko timeout=3600
insmod /twin.ko has_id_chip=1 always_present=1 lifted=1
devices=/sys/bus/w1/devices
check "the kernel finds the adapter's chip" eventually test -e $devices/81-00000036a95c
bus=$(echo $devices/w1_bus_master*)
bus=${bus##*master}
mkdir -m 777 home
as_user() { su user -c "cd home && XDG_STATE_HOME=$work/home izkey $* --w1 $bus"; }
check "that chip alone is explained" gives 1 "adapter's own chip" with_input passwords as_user read late.key
arrives_late() { (sleep 0.5 && echo 0 >$twin/lifted) & "$@"; }
check "write waits for the key" arrives_late gives 0 "read them back" as_user write ../a.key --force
check "which then holds the file" holds_the_file
check "read tells it from the adapter's chip" gives 0 "ROM $rom" with_input passwords as_user read late.key
check "verify confirms that copy" gives 0 "is a true copy" as_user verify late.key
echo 0 >$twin/slots
echo reset >script
check "two chips are listed" as_user run ../script
check "in under 3,500 slots" test "$(cat $twin/slots)" -lt 3500
check "the kernel has not seen the key" test ! -e $devices/02-000000fbc52b

# No signal ends a wait for a kernel's mutex, so `timeout` would hang too.
ends() {
    rm -f ended
    ("$@" && touch ended) &
    eventually test -e ended
}
check "the kernel's files can still be read" ends cat "$devices/w1_bus_master$bus/w1_master_slave_count"
check "and the adapter can be unplugged" ends rmmod twin
finish
