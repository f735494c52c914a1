# shellcheck shell=bash
# What the shell suites share. Source it with the suite's name in $suite and a folder in $work.
passed=0 failed=0 skipped=0 sentence='(none yet)'
: "${suite:?}" "${work:?}"
rm -rf "$work"
mkdir -p "$work"
work=$(cd "$work" && pwd)

# Under set -e, a step that fails outside any check ends the suite. That too gets its file and line.
set -o errtrace
trap '[ "$BASH_SUBSHELL" != 0 ] || echo "${BASH_SOURCE[0]}:$LINENO: stopped at: $BASH_COMMAND" >&2' ERR

# make test ends a suite that takes too long. A check's output may be redirected then, so keep stderr as 8.
exec 8>&2
trap 'echo "$suite: stopped in or just after the check: $sentence" >&8; exit 143' TERM

# skip SENTENCE: counts a check that cannot run here. The sentence says which, and why.
skip() {
    skipped=$((skipped + 1))
    echo "$suite: skipped: $1"
}

# check SENTENCE COMMAND...: counts the command's result, and shows its output only if it fails.
check() {
    sentence=$1
    shift
    if "$@" >"$work/check.log" 2>&1; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "${BASH_SOURCE[1]}:${BASH_LINENO[0]}: FAILED: $sentence"
        sed 's/^/    /' "$work/check.log"
    fi
}

# gives STATUS TEXT COMMAND...: the command ends with that status. It prints TEXT, which must be on
# stdout after a success and on stderr after a failure.
gives() {
    wanted_status=$1 wanted_text=$2 status=0
    shift 2
    "$@" >"$work/stdout" 2>"$work/stderr" || status=$?
    cat "$work/stdout" "$work/stderr"
    echo "exit status $status"
    [ "$status" = "$wanted_status" ] && ! grep -q Sanitizer "$work/stderr" &&
        grep -qF -e "$wanted_text" "$work/$([ "$status" = 0 ] && echo stdout || echo stderr)"
}

# prints TEXT COMMAND...: the command succeeds, and that is all of its output.
prints() {
    wanted_text=$1
    shift
    output=$("$@") || return 1
    printf 'wanted: %s\ngot:    %s\n' "$wanted_text" "$output"
    [ "$output" = "$wanted_text" ]
}

# lacks PATTERN FILE: the file has something in it, but not that.
lacks() {
    [ -s "$2" ] && ! grep -E -e "$1" "$2"
}

finish() {
    trap - ERR
    echo "$suite: $passed passed, $failed failed$([ "$skipped" = 0 ] || echo ", $skipped skipped")"
    [ $((passed + failed + skipped)) != 0 ] || echo "$suite: nothing was tested" >&2
    [ "$failed" = 0 ] && [ $((passed + skipped)) != 0 ]
}
