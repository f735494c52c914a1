#!/usr/bin/env bash
# Usage: commands_test.sh IZKEY OWSERVER ON_TERMINAL MOCK_SERVER WORK [IZKEY_COSIM]
# scan, read, write and run --port as a user runs them, on keys behind `izkey serve`. With
# IZKEY_COSIM it makes the long runs instead: the passive adapter, and the RTL in lockstep.
set -eu
suite=real-keys-commands work=$5
izkey=$(realpath "$1") owserver=$(realpath -s "$2") cosim=${6:+$(realpath "$6")}
on_terminal=$(realpath "$3") mock_server=$(realpath "$4")
examples=$PWD/examples original=$PWD/tb/program/fixtures/version1.key
. tb/harness/checks.sh
. tb/harness/servers.sh
. tb/program/onewire/real/helpers/serving.sh

rom=02.2BC5FB000000
enter=$(printf '\r') ctrl_c=$(printf '\003') ctrl_d=$(printf '\004')
# In the original, each byte is its own address.
printf '%s\n' 08090A0B0C0D0E0F '"HIJKLMNO"' '88 89 8a 8b 8c 8d 8e 8f' >passwords
printf '"sesame42"\n\n\n' >one-password

new_key() { "$izkey" new "$1" --rom "$2" --force >/dev/null; }

# same PATTERN FILE FILE: the key files agree from the line that matches, on.
same() {
    "$izkey" show --secrets "$2" | sed -n "/$1/,\$p" >first
    "$izkey" show --secrets "$3" | sed -n "/$1/,\$p" >second
    [ -s first ] && diff first second
}
same_memory() { same '^Subkey 0' "$@"; }
same_subkeys() {
    "$izkey" convert "$1" first.bin --to ds1205 --force &&
        "$izkey" convert "$2" second.bin --to ds1205 --force && cmp first.bin second.bin
}

reads() { rm -f copy.key && gives 0 "Wrote copy.key, ROM $rom" with_input "$@" copy.key; }

# fails_at MODE REPLY TEXT: a read from a mock server that sends REPLY, a printf format.
fails_at() {
    # shellcheck disable=SC2059 # the reply is a format
    printf "$2" >reply
    : >address
    "$mock_server" "$1" <reply >address &
    mock=$!
    eventually grep -q : address &&
        gives 1 "$3" with_input passwords "$izkey" read none.key --owserver "$(cat address)"
    result=$?
    kill "$mock" 2>/dev/null
    return $result
}

through() {
    adapter=$1
    name=$(echo "$adapter" | tr '[:lower:]' '[:upper:]')
    new_key served.key $rom
    new_key thermometer.key 28.0F0000000000
    cp served.key new.key
    check "$name: a key is served" serve "$izkey" "$adapter" served.key thermometer.key
    check "$name: scan lists other families" gives 0 "28.0F0000000000  another family" "$izkey" scan --port port
    check "$name: it is detected" said "the adapter is a $name"
    check "$name: write needs a terminal or --force" gives 1 "add --force" "$izkey" write "$original" --port port
    check "$name: and has written nothing" cmp served.key new.key
    check "$name: write succeeds" gives 0 "read them back" "$izkey" write "$original" --port port --force
    check "$name: the key is as the file" same_memory served.key "$original"
    check "$name: scan shows the IDs" gives 0 'Subkey 1 ID  40 41 42 43 44 45 46 47  "@ABCDEFG"' \
        "$izkey" scan --port port --adapter "$adapter"
    check "$name: read succeeds" reads passwords "$izkey" read --port port
    check "$name: it warns of decoys" said "a wrong password gives decoy data and no error"
    check "$name: the copy is as the key" same_memory copy.key "$original"
    check "$name: verify agrees" gives 0 "true copy" "$izkey" verify copy.key --port port --subkey 1
    check "$name: a script plays" gives 0 "  ok" "$izkey" run --port port "$examples/first-use.script"
    check "$name: the server stops" stop_serving
    check "$name: no password was wrong" lacks 'Read Subkey.*wrong password' serve.log

    cp "$examples/example.key" served.key
    check "$name: a key is served to OWFS" serve "$izkey" "$adapter" served.key
    check "$name: owserver starts" start_owserver "$owserver" \
        "--$([ "$adapter" = ds9097 ] && echo passive || echo device)=$work/port"
    check "$name: read goes through it" reads one-password "$izkey" read --owserver "$address"
    check "$name: it says what the file lacks" said "subkey 1 was skipped" "subkey 2 was skipped" \
        "cannot read the scratchpad"
    check "$name: the file says so too" grep "^; Note: subkey 2 was skipped" copy.key
    check "$name: the copy is as the key" same_subkeys copy.key served.key
    check "$name: verify cannot confirm through it" gives 1 "not every password is confirmed" \
        "$izkey" verify copy.key --owserver "$address" --subkey 0
    check "$name: and says why" printed "owserver cannot confirm" "matches, but may be the decoy"
    stop_owserver
    check "$name: the server stops again" stop_serving
    check "$name: the key is as it was" cmp served.key "$examples/example.key"
}

plays_as_to_a_file() {
    "$izkey" run "$examples/example.key" "$1" >from-file && "$izkey" run --port port "$1" >from-port &&
        diff from-file from-port
}

if [ "$cosim" ]; then
    through ds9097

    printf 'read-rom\nsearch-rom\nread-scratchpad count 3\nreset\nwrite 33 02 00\n' >searching.script
    cp "$examples/example.key" served.key
    check "RTL: a key is served" serve "$cosim" ds2480b served.key
    check "RTL: a script plays as to a key file" plays_as_to_a_file searching.script
    check "RTL: write succeeds" gives 0 "read them back" "$izkey" write "$original" --port port --force
    check "RTL: verify agrees" gives 0 "true copy" "$izkey" verify "$original" --port port --subkey 2
    check "RTL: the DS2480B's key agreed" agreed_with_rtl
    check "RTL: it is served again" serve "$cosim" ds9097 served.key
    check "RTL: scan succeeds" gives 0 "$rom  DS1991" "$izkey" scan --port port
    check "RTL: read succeeds" reads passwords "$izkey" read --port port
    check "RTL: the copy is as the file" same_memory copy.key "$original"
    check "RTL: the DS9097's key agreed" agreed_with_rtl
    check "read and scan sent no command that writes" lacks 'Write|Copy' serve.log

    finish
    exit
fi

check "read needs a way to the key" gives 2 "--port or --w1 is missing" "$izkey" read none.key
check "and only one" gives 2 "only one of" "$izkey" read none.key --port p --owserver h:1
check "--owserver needs a port number" gives 2 "takes HOST:PORT" "$izkey" read none.key --owserver h
check "an unknown adapter is bad usage" gives 2 "ds9097 or ds2480b" "$izkey" scan --port p --adapter x
check "run --port takes no key file" gives 2 "no key file" "$izkey" run a b --port p
check "run takes --rom only with --port" gives 2 "go with --port" "$izkey" run a b --rom $rom
check "a missing port is named" gives 1 "nowhere: there is no such port" "$izkey" scan --port nowhere
check "a file is no port" gives 1 "not a serial port" "$izkey" scan --port passwords
check "read keeps an existing file" gives 1 "--force" "$izkey" read passwords --port nowhere
check "and says what --force would lose of a key file" gives 1 "tag" "$izkey" read "$original" --port nowhere

# refuses_lines TEXT LINES: before it opens the port, and without repeating the password.
refuses_lines() {
    printf '%b' "$2" >lines
    gives 1 "$1" with_input lines "$izkey" read none.key --port nowhere && ! grep -E 'esam|1122' stderr
}
check "text needs quotes" refuses_lines "input:2: not a password" '\nsesame42\n\n'
check "text needs both quotes" refuses_lines "input:1: not a password" '"sesame42\n\n\n'
check "a comment skips no subkey" refuses_lines "input:1: not a password" ';sesame4\n\n\n'
check "a password has 8 characters" refuses_lines "input:3: the password has 6 bytes" '\n\n"sesame"\n'
check "or 8 bytes" refuses_lines "the password has 9 bytes" '112233445566778899\n\n\n'
check "two lines are too few" refuses_lines "has 2 of 3 lines" '"sesame42"\n\n'
check "four are too many" refuses_lines "input:4: a line too many" '\n\n\n"sesame42"\n'

through ds2480b

cp "$original" served.key
new_key other.key 02.0F0000000000
cp other.key new.key
check "two keys are served" serve "$izkey" ds2480b served.key other.key
check "read names both" gives 1 "several keys: $rom, 02.0F0000000000" \
    with_input passwords "$izkey" read none.key --port port
check "--rom picks one" reads passwords "$izkey" read --port port --rom 02-000000fbc52b
check "and it is the right one" same_memory copy.key "$original"
sed 's/$/\r/' passwords | iconv -t UTF-16 >windows
check "passwords may come from Windows" reads windows "$izkey" read --port port --rom $rom
check "and are the same" same_memory copy.key "$original"
check "a locked port is busy" gives 1 "the port is busy" flock port "$izkey" scan --port port
as_a_user() {
    if [ "$(id -u)" = 0 ]; then
        setpriv --bounding-set=-dac_override,-dac_read_search --inh-caps=-all "$@"
    else
        "$@"
    fi
}
: >forbidden && chmod 0 forbidden
if as_a_user test ! -r forbidden 2>/dev/null; then
    check "a forbidden port is explained" gives 1 "permission denied; join the group" \
        as_a_user "$izkey" scan --port forbidden
else
    skip "the forbidden port, since root's rights cannot be given up here"
fi

rm copy.key
set -- -- "$izkey" read copy.key --port port --rom $rom
check "Ctrl-C at the prompt turns the echo back on" shows "signal 2" "see=subkey 0: " "type=0809$ctrl_c" "$@"
check "Ctrl-D ends the read" shows "status 1" "see=subkey 0: " "type=$ctrl_d" "see=no file was written" "$@"
check "read asks for the passwords, and again after a slip" shows "status 0" 'see="@ABCDEFG"' \
    "see=subkey 0: " "type=08090A0B0C0D0E0F$enter" "see=subkey 1: " "type=HIJKLMNO$enter" "see=not a password" \
    "see=subkey 1: " "type=\"HIJKLMNO\"$enter" "see=subkey 2: " "type=88898A8B8C8D8E8F$enter" "$@"
check "it showed its progress" grep -F "75% done" screen
check "none of them was shown" lacks '0809|HIJK|8889' screen
check "the copy is as the key" same_memory copy.key "$original"

set -- -- "$izkey" write "$original" --port port --rom 02.0F0000000000
check "write shows what it will erase, and takes no for an answer" shows "status 1" "see=will erase" \
    'see="UUUUUUUU"' "see=Type yes" "type=$enter" "see=nothing was written" "$@"
check "and has written nothing" cmp other.key new.key
# The server is held still, so that the interruption lands in the first subkey.
check "Ctrl-C in a write tells each subkey's state" shows "status 1" "see=Type yes" "stop=$key_server" \
    "type=yes$enter" "see=Writing subkey 0" "type=$ctrl_c" "see=^C" "resume=$key_server" \
    "see=subkey 0 is written and verified" "see=subkey 1 is unchanged" "see=subkey 2 is unchanged" "$@"
check "a second run finishes the job" shows "status 0" "see=Type yes" "type=y$enter" "$@"
check "the key is as the file" same_memory other.key "$original"
check "write showed its progress" grep -F "50% done" screen
check "so does verify" shows "status 0" "see= 9% done" "see=81% done" "see=true copy" -- \
    "$izkey" verify "$original" --port port
check "but only at a terminal" gives 0 "true copy" "$izkey" verify "$original" --port port --subkey 0
check "where there is none, it shows none" lacks "% done" stderr
check "the key beside it is untouched" cmp served.key "$original"
check "an adapter that is unplugged ends a write" shows "status 1" "see=Type yes" "stop=$key_server" \
    "type=yes$enter" "see=Writing subkey 0" "kill=$key_server" "see=was unplugged" "see=subkey 0 is unchanged" "$@"
kill -9 "$key_server" 2>/dev/null || true
wait "$key_server" 2>/dev/null || true

zeros='\0\0\0\0'
check "no server" fails_at refuse '' "cannot connect: Connection refused"
check "a server that hangs up" fails_at once "$zeros" "hung up"
check "another kind of server" fails_at once 'HTTP/1.1 400 Bad Request\r\n\r\n' "not an owserver"
check "a reply that is too large" fails_at once "$zeros\\177\\0\\0\\0$zeros$zeros$zeros$zeros" "not an owserver"
check "a server with no bus" fails_at once "$zeros$zeros\\377\\377\\377\\373$zeros$zeros$zeros" "cannot list its bus"
check "no failed read left a file" test ! -e none.key
finish
