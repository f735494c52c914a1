#!/bin/sh
# Usage: fault.sh FOLDER NAME, from the root. Seeds a fault of faults.txt in a copy of the sources
# under FOLDER/NAME/. The proof must fail there, and some input must break the named claim.
set -eu
name=$2 work=$1/$2
. tb/formal/model.sh

row=$(sed -n "/^$name /{N;s/\n/ /p;}" $here/faults.txt)
[ -n "$row" ] || fail "it is not in faults.txt"
read -r _ proof claim trace cycles file edit <<ROW
$row
ROW
rm -rf "$work"
mkdir -p "$work/tb"
cp -R rtl "$work"
cp -R $here "$work/tb"
sed "$edit" "$file" >"$work/$file"
! cmp -s "$file" "$work/$file" || fail "the edit no longer fits $file"

# refuses SCRIPT ARGUMENT...: run on the copy, the script must end with status 3. Sets `said` to
# its message.
refuses() {
    script=$1 status=0
    shift
    said=$(cd "$work" && "$here/$script" "$@" 2>&1) || status=$?
    [ $status != 0 ] || fail "$script $* passes in spite of the fault"
    [ $status = 3 ] || fail "$said"
}

parse "$proof"
if [ "$part" = clocks ]; then
    refuses clocks.sh . "$proof"
    case $said in *"$claim is broken"*) ;; *) fail "$said" ;; esac
elif [ "$trace" = any ]; then
    refuses prove.sh -q . "$proof" "$claim" "$cycles"
else
    refuses prove.sh -q . "$proof"
    refuses trace.sh . "$proof" "$trace" "$cycles" "$claim"
fi
