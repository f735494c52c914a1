#!/bin/sh
# Usage: install.sh install|uninstall BUILD VERSION DESTDIR PREFIX LIBDIR
# One list of files serves both `make install` and `make uninstall`.
set -eu
action=$1 build=$2 version=$3

# izkey.pc needs a full path.
full_path() {
    case $1 in
    '' | /*) printf '%s' "$1" ;;
    *) printf '%s' "$PWD/$1" ;;
    esac
}
destdir=$(full_path "$4")
prefix=$(full_path "$5")
libdir=$(full_path "${6:-$prefix/lib}")
share=$prefix/share/izkey
shared_library=libizkey.so.$version
soname=libizkey.so.${version%%.*}
umask 022

# put MODE FOLDER FILE...
put() {
    mode=$1 folder=$destdir$2
    shift 2
    for file in "$@"; do
        if [ "$action" = install ]; then
            mkdir -p "$folder"
            install -m "$mode" "$file" "$folder"
        else
            rm -f "$folder/${file##*/}"
        fi
    done
}

# put_link NAME TARGET
put_link() {
    rm -f "$destdir$libdir/$1"
    [ "$action" = uninstall ] || ln -s "$2" "$destdir$libdir/$1"
}

pc_escaped() {
    printf '%s' "$1" | sed 's/[ \\"#'\'']/\\&/g'
}

if [ "$action" = install ]; then
    rm -f "$build/izkey.pc"
    cat >"$build/izkey.pc" <<PC
prefix=$(pc_escaped "$prefix")
libdir=$(if [ -n "$6" ]; then pc_escaped "$libdir"; else echo "\${prefix}/lib"; fi)
includedir=\${prefix}/include
rtldir=\${prefix}/share/izkey/rtl
exampledir=\${prefix}/share/izkey/examples

Name: izkey
Description: Cycle-exact models of the IZ1991 (DS1991) key and the IZ2804-5 (EM4100) tag
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lizkey
PC
fi

put 755 "$prefix/bin" "$build/izkey"
put 644 "$prefix/include" cmodel/izkey.h
put 644 "$libdir" "$build/libizkey.a"
put 755 "$libdir" "$build/$shared_library"
put_link "$soname" "$shared_library"
put_link libizkey.so "$soname"
put 644 "$libdir/pkgconfig" "$build/izkey.pc"
put 644 "$prefix/share/man/man1" tools/izkey.1
put 644 "$share" izkey.core LICENSE
put 644 "$share/rtl" rtl/*.v rtl/*.vhd
put 644 "$share/rtl/storage" rtl/storage/*.v
put 644 "$share/examples" examples/example.key examples/*.script examples/embed.c
put 644 "$share/examples/bench" examples/bench/Makefile examples/bench/bench.v \
    examples/bench/reader.v examples/bench/onewire_master.v
put 644 "$share/examples/wishbone" examples/wishbone/Makefile examples/wishbone/bench.v \
    examples/wishbone/iz1991_wishbone.v
put 644 "$share/examples/dpi" examples/dpi/Makefile examples/dpi/bench.sv examples/dpi/iz1991_checker.sv
put 644 "$share/single-file" "$build/single-file/izkey.c" "$build/single-file/izkey.h"

if [ "$action" = uninstall ]; then
    # A folder that holds someone else's files stays.
    for folder in rtl/storage rtl examples/bench examples/wishbone examples/dpi examples single-file ''; do
        rmdir "$destdir$share/$folder" 2>/dev/null || true
    done
fi
# The loader finds libraries in the system's folders through a cache.
case $destdir:$libdir in
:/usr/*) ldconfig 2>/dev/null || echo "ldconfig failed; run it as root." >&2 ;;
esac
printf 'izkey %s: %sed in %s\n' "$version" "$action" "$destdir$prefix"
