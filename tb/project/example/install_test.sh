#!/usr/bin/env bash
# Usage: install_test.sh BUILD WORK
# From `make install` to a user's program on the library, and a user's master on the bench.
set -eu
suite=install build=$1 work=$2 root=$PWD
. tb/harness/checks.sh
. tb/project/example/page.sh
unset MAKEFLAGS MFLAGS MAKELEVEL PREFIX DESTDIR LIBDIR

version=$(sed -n 's/^.define IZKEY_VERSION "\(.*\)"/\1/p' cmodel/izkey.h)
prefix=$work/prefix
odd_prefix="/opt/it's a \$(prefix) #1"
cd "$work"
in_tree() { make -C "$root" BUILD="$build" INSTALL=no "$@"; }
files_in() { (cd "$1" && find . ! -type d | sort); }

check "it installs" in_tree install PREFIX="$prefix"
check "DESTDIR stages an install" in_tree install DESTDIR="$work/stage" PREFIX="$odd_prefix"
check "of the same files" prints "$(files_in "$prefix")" files_in "stage$odd_prefix"
check "whose izkey.pc names the prefix alone" lacks stage "stage$odd_prefix/lib/pkgconfig/izkey.pc"
echo mine >"stage$odd_prefix/share/izkey/examples/my.key"
check "uninstall works" in_tree uninstall DESTDIR="$work/stage" PREFIX="$odd_prefix"
check "and leaves only the user's file" prints ".$odd_prefix/share/izkey/examples/my.key" files_in stage
check "LIBDIR moves the library" in_tree install PREFIX="$work/a b" LIBDIR="$work/a b/lib64"
check "and izkey.pc follows" gives 0 'a\ b/lib64 -lizkey' \
    env PKG_CONFIG_PATH="$work/a b/lib64/pkgconfig" pkg-config --libs izkey

export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" PATH="$prefix/bin:$PATH"
examples=$prefix/share/izkey/examples
check "the program runs" gives 0 "  ok" "$prefix/bin/izkey" run "$examples/example.key" "$examples/first-use.script"
check "the man page is there" cmp "$root/tools/izkey.1" "$prefix/share/man/man1/izkey.1"
check "one header is there" prints ./izkey.h files_in "$prefix/include"
check "the single file is there" diff -r "$(cd "$root" && realpath "$build/single-file")" "$prefix/share/izkey/single-file"
check "pkg-config has the version" prints "$version" pkg-config --modversion izkey
for core in iz1991 iz1991_hosted iz2804; do
    check "$core builds from the installed RTL" iverilog -g2005 -s $core -o "$work/core.vvp" \
        "$(pkg-config --variable=rtldir izkey)"/*.v
done

public=$(sed -n 's/^[a-z].*[ *]\(izkey_[a-z_]*\)(.*/\1/p' "$prefix/include/izkey.h" | sort)
exported() { nm -g --defined-only "$@" | sed -n 's/^[0-9a-f]* [^A] \([^@]*\).*/\1/p' | sort; }
check "the shared library exports just the header" prints "$public" exported -D "$prefix/lib/libizkey.so"
check "the static library too" prints "$public" exported "$prefix/lib/libizkey.a"
readelf -S "$prefix/lib/libizkey.a" >sections
check "which is plain machine code" lacks 'gnu\.lto|llvm' sections

block library.md c >embed.c
block library.md sh >build.sh
rom=21000000FBC52B02
check "the manual shows the installed example" cmp embed.c "$examples/embed.c"
check "the manual's commands build and run it" prints $rom env LD_LIBRARY_PATH="$prefix/lib" sh -e build.sh
check "against the versioned library" gives 0 "[libizkey.so.${version%%.*}]" readelf -d embed

# links_statically COMPILER OPTION...: reads the example on stdin.
links_statically() {
    "$@" -Wall -Wextra -Wpedantic -Werror -fno-lto -I"$prefix/include" - -x none \
        "$prefix/lib/libizkey.a" -o static <embed.c && prints $rom ./static
}
check "the static library links from C" links_statically cc -std=c99 -xc
check "and from C++" links_statically c++ -std=c++11 -xc++

check "the VHDL package is with the RTL" cmp "$root/rtl/izkey_cores.vhd" "$(pkg-config --variable=rtldir izkey)/izkey_cores.vhd"
check "the manual's commands run the installed Wishbone example" gives 0 "saved through the bus" \
    runs hosted-key.md "On a Wishbone bus"
rm -rf my-bench

cp "$root/tb/project/example/clocked_reader.v" my_reader.v
check "the manual's commands try a user's master on the installed bench" gives 0 "Verdict: agrees" \
    runs using-the-cores.md "Try your own master"
saved_subkeys() { sed -n '/^\[subkey0\]/,$p' "$1" | sed 's/ *;.*//'; }
check "and the saved key is the loaded one" prints "$(saved_subkeys "$examples/example.key")" saved_subkeys my-bench/bench/saved.key
finish
