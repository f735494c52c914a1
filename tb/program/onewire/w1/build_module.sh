#!/bin/sh
# Usage: build_module.sh KERNEL_HEADERS FOLDER SOURCE...
# Builds FOLDER/twin.ko, with warnings as errors.
set -eu
headers=$1 folder=$2
shift 2
rm -rf "$folder"
mkdir -p "$folder/standard"
cp "$@" "$folder"

# The kernel has no C library, but it has all that the twin takes from one.
for name in stdbool stddef stdint string; do
    cat >"$folder/standard/$name.h" <<'END'
#include <linux/limits.h>
#include <linux/string.h>
#define UINT64_C(number) number##ULL
#define UINT64_MAX U64_MAX
END
done
cat >"$folder/Kbuild" <<END
obj-m := twin.o
twin-y := $(basename -a "$@" | sed 's/\.c$/.o/' | tr '\n' ' ')
ccflags-y := -Werror -Wno-declaration-after-statement -I$PWD -I\$(src)/standard
END
# The kernel's build must not inherit the variables of ours. With no BTF it needs no pahole.
env -i PATH="$PATH" make -C "$headers" M="$(realpath "$folder")" CONFIG_DEBUG_INFO_BTF_MODULES= \
    modules >"$folder/make.log" 2>&1 || {
    cat "$folder/make.log" >&2
    exit 1
}
