#!/usr/bin/env bash
# Usage: groups.sh all LOGS FILES GROUP...
#        groups.sh one GROUP           (groups.mk calls this for each group)
# Has make build the FILES, and then runs the groups side by side. It prints a line as each ends, the
# whole log of one that fails, and the sum of their checks. A group fails if its status is not 0, if it
# counts a failed check, if it counts no check at all, or if it runs for more than GROUP_SECONDS.
set -eu
: "${HEARTBEAT_SECONDS:=15}"

# tally LOG: prints the checks that passed, failed and were skipped, by our summaries and by Check's.
tally() {
    awk '/^([^ ]+: )?[0-9]+ passed, [0-9]+ failed/ { sub(/^[^ ]+: /, ""); passed += $1; failed += $3; if ($6 ~ /^skipped/) skipped += $5 }
         /^[0-9]+%: Checks: / { passed += $3 - $5 - $7; failed += $5 + $7 }
         END { print passed + 0, failed + 0, skipped + 0 }' "$1"
}

# counts PASSED FAILED SKIPPED
counts() { printf '%s passed, %s failed, %s skipped' "$@"; }

# logged NAME COMMAND...: runs it into its log, and sets $status and $seconds.
logged() {
    name=$1 log=$GROUP_LOGS/$1.log start=$(date +%s) status=0
    shift
    : >"$GROUP_LOGS/$name.running"
    # The command gets a process group of its own, so that the time limit ends all that it has started.
    # Ctrl-C does not reach such a group, so the trap passes it on.
    set -m
    timeout --kill-after=10 "$GROUP_SECONDS" "$@" >"$log" 2>&1 </dev/null &
    set +m
    trap 'kill $!; exit 130' INT TERM HUP
    wait $! || status=$?
    trap - INT TERM HUP
    [ "$status" != 124 ] || echo "$name was stopped after $GROUP_SECONDS seconds. GROUP_SECONDS=n gives it longer." >>"$log"
    rm "$GROUP_LOGS/$name.running"
    seconds=$(($(date +%s) - start))
}

# ended PASSED FAILED SKIPPED WORDS: records the step that `logged` ran, and prints its line.
ended() {
    echo "$1 $2 $3 $name" >>"$GROUP_LOGS/results"
    place=$(grep -n " $name\$" "$GROUP_LOGS/results" | cut -d: -f1)
    verdict=ok
    [ "$1" != 0 ] || [ "$3" = 0 ] || verdict=skipped
    [ "$2" = 0 ] || verdict=FAILED
    line=$(printf '[%2d/%d] %-7s %-24s %4d s  %s' "$place" "$GROUP_COUNT" "$verdict" "$name" "$seconds" "$4")
    [ "$2" = 0 ] || line=$(echo "$line; from $log:" && sed 's/^/    /' "$log")
    printf '%s\n' "$line"
    : >"$GROUP_LOGS/spoke"
}

one() {
    # shellcheck disable=SC2086 # MAKE may have options
    logged "$1" $MAKE "$1"
    read -r passed failed skipped <<TALLY
$(tally "$log")
TALLY
    if [ "$failed" = 0 ] && { [ "$status" != 0 ] || [ $((passed + skipped)) = 0 ]; }; then
        [ "$status" != 0 ] || echo "$1 counted no checks" >>"$log"
        failed=1
    fi
    ended "$passed" "$failed" "$skipped" "$(counts "$passed" "$failed" "$skipped")"
}

# Names what is running whenever nothing else has been printed for a while. It ends with this script.
heartbeat() {
    quiet=0
    while sleep 1 && [ ! -e "$GROUP_LOGS/done" ] && kill -0 $$ 2>/dev/null; do
        quiet=$((quiet + 1))
        ! rm "$GROUP_LOGS/spoke" 2>/dev/null || quiet=0
        [ "$quiet" -ge "$HEARTBEAT_SECONDS" ] || continue
        echo "        still running: $(find "$GROUP_LOGS" -name '*.running' | sed 's|.*/||; s/\.running$//' | sort | xargs)"
        quiet=0
    done
}

# shellcheck disable=SC2086,SC2046 # MAKE may have options, and each group is a word
all() {
    export GROUP_LOGS="$1"
    files=$2
    shift 2
    export GROUP_COUNT=$(($# + 1)) # the groups and the build
    rm -rf "$GROUP_LOGS"
    mkdir -p "$GROUP_LOGS"
    echo "Building for $# groups. The logs are in $GROUP_LOGS/."
    heartbeat &
    logged build $MAKE $MAKE_JOBS --keep-going --silent $files
    ended 0 $((status != 0)) 0 'what the groups need'
    # Some groups mostly wait, so three run for every two cores.
    $MAKE ${MAKE_JOBS:+-j$((JOBS * 3 / 2))} --keep-going $(printf 'logged-%s ' "$@") || true
    : >"$GROUP_LOGS/done"
    wait

    # A group with no result was cut short, and so has failed.
    for group; do
        grep -q " $group\$" "$GROUP_LOGS/results" || echo "0 1 0 $group" >>"$GROUP_LOGS/results"
    done
    awk '{ passed += $1; failed += $2; skipped += $3; if ($2) names = names " " $4 }
         END { if (failed) print "Failed:" names
               print passed " passed, " failed " failed, " skipped " skipped"; exit failed != 0 }' "$GROUP_LOGS/results"
}

"$@"
