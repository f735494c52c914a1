#!/usr/bin/env bash
# Usage: settings_test.sh WORK
# Each setting is text, however it is set and wherever it goes.
set -eu
suite=settings work=$1 build=$1/build
. tb/harness/checks.sh
unset MAKEFLAGS MFLAGS MAKELEVEL
mark=$work/ran

# Those that settings.mk lists, and those that it should: make help shows them, or a makefile quotes them or
# gives them a default.
names=$({
    make help | grep -oE '[A-Z_]+='
    find mk synth tb tools -name '*.mk' -exec grep -ohE 'call text,[A-Z_]+|^[A-Z_]+ \?=' {} +
    make --eval "names: ; @echo \$(SETTINGS)" names
} | grep -oE '[A-Z_]+' | grep -vxE 'NAME|JOBS|.*FLAGS|OBJCOPY|GCOV|VERILATOR' | sort -u)
# Some shells keep their own time in SECONDS.
echoed=$(echo "$names" | grep -vx SECONDS | tr '\n' ' ')
targets=$(make --print-data-base help | sed -n 's/^\.PHONY:\([^$]*\)$/\1/p')
check "the variables are found" prints 5 sh -c "echo '$names' | grep -cxE 'T|SEED|SCRIPT|BACKUPS|PREFIX'"

# with_all arguments|environment TEXT MAKE'S ARGUMENT...: runs make with every variable set to TEXT.
with_all() {
    way=$1 text=$2
    shift 2
    set -- make BUILD="$build" "$@"
    for name in $names; do
        if [ "$way" = arguments ]; then set -- "$@" "$name=$text"; else set -- "$name=$text" "$@"; fi
    done
    env HOME="/home/a \$user" "$@"
}

# arrives WAY TEXT RESULT TARGET...
arrives() {
    way=$1 text=$2 result=$3
    shift 3
    with_all "$way" "$text" -f tb/project/echo.make NAMES="$echoed" "$@" >"$work/arrived" &&
        prints "$result" sort -u "$work/arrived" && [ ! -e "$mark" ]
}

# Even a dry run runs some lines.
no_shell='--eval=%: SHELL = true'

# No recipe of any target holds the text, except as one quoted word.
is_quoted_everywhere() {
    # shellcheck disable=SC2086 # one word for each target
    with_all "$1" "; \$(shell touch $mark)" --dry-run "$no_shell" $targets >"$work/recipes" &&
        [ ! -e "$mark" ] && grep -q "install.sh.*'; \$(shell" "$work/recipes" &&
        sed "s|'; \$(shell touch $mark)'||g" "$work/recipes" >"$work/unquoted" && lacks 'shell touch' "$work/unquoted"
}

odd="x\$(shell touch $mark) \${y} \$\$ \`touch $mark\`;  'a' \"b\"	#c, (d %e:=f \\ \\\\g -j é ~/\\"
routes='quoted exported quoted-below exported-below quoted-below-below foreign'
# shellcheck disable=SC2086,SC2088 # one word for each route, and the ~ is for make
for way in arguments environment; do
    check "$way: odd text arrives whole, and nothing in it runs" arrives $way "$odd" "$odd" $routes
    check "$way: no rule leaves it unquoted" is_quoted_everywhere $way
    check "$way: ~/ is the home folder" arrives $way "~/$odd" "/home/a \$user/$odd" quoted exported-below
    check "$way: so is ~" arrives $way '~' "/home/a \$user" quoted
    check "$way: ~NAME is that user's" arrives $way '~root/x' ~root/x quoted
    check "$way: any other ~ stays" arrives $way '~ nobody/~/x' '~ nobody/~/x' quoted
done
check "make -e changes nothing" arrives environment "$odd" "$odd" -e --no-print-directory quoted quoted-below

echo_of() { make -f tb/project/echo.make "$@"; }
check "an argument beats the makefile in a sub-make too" prints mine echo_of NAMES=USUAL USUAL=mine quoted-below
check "and arrives whole beside a setting" prints $'a  b\t\\s T=c\\' echo_of NAMES=USUAL KEY=$'x y\\' USUAL=$'a  b\t\\s T=c\\' T='1 2' quoted-below
check "the environment does not beat the makefile" prints usual env USUAL=mine make -f tb/project/echo.make NAMES=USUAL quoted-below
check "compiler flags keep make's rules" gives 0 " -DA=1 -DB=\$C -MMD" \
    make --dry-run BUILD="$build" A=1 CFLAGS="-DA=\$(A) -DB=\$\$C" sim-program
check "a line break is refused" gives 2 'T has a line break' make help T="$(printf 'a\nb')"
for text in '' 'a b' "x;touch $mark" "\$(shell touch $mark)"; do
    check "BUILD='$text' is refused" gives 2 'BUILD must be a path' make --dry-run clean BUILD="$text"
done
check "so is such a JOBS" gives 2 'JOBS must be a whole number' env JOBS="1\$(shell touch $mark)" make help
check "and none of them ran" test ! -e "$mark"
finish
