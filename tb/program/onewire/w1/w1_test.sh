#!/bin/sh
# Usage: w1_test.sh IZKEY VMLINUZ TWIN_MODULE WORK
# Boots Debian's kernel under QEMU, with no network and no disk, and runs guest.sh in it.
set -eu
izkey=$1 kernel=$2 module=$3 work=$4
root=$work/root
rm -rf "$work"
mkdir -p "$root/bin" "$root/dev" "$root/proc" "$root/sys" "$root/etc"
cp "$izkey" "$root/bin/izkey"
cp /bin/bash "$(dirname "$kernel")/busybox" "$root/bin"
cp "$module" "$(dirname "$kernel")/wire.ko" tb/harness/checks.sh tb/program/onewire/w1/guest.sh \
    tb/program/fixtures/version1.key "$root"
ldd "$izkey" /bin/bash >"$work/libraries"
grep -o '/[^ ]*\.so[^ ]*' "$work/libraries" | sort -u | xargs cp -L --parents -t "$root"
cat >"$root/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
chmod 755 /
export PATH=/bin
bash /guest.sh </dev/null >/dev/ttyS1 2>&1
poweroff -f
END
chmod +x "$root/init"
(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"

status=0
timeout 1200 qemu-system-x86_64 -accel tcg -nic none -nodefaults -display none -no-reboot -m 256 \
    -kernel "$kernel" -initrd "$work/initramfs" -append 'console=ttyS0 panic=-1 oops=panic no_timer_check' \
    -serial "file:$work/kernel.log" -serial "file:$work/results" || status=$?
tr -d '\r' <"$work/results"
if [ $status != 0 ] || ! grep -q '^w1: [1-9][0-9]* passed, 0 failed' "$work/results"; then
    echo "QEMU ended with status $status. The kernel's last words:"
    tail -n 15 "$work/kernel.log"
    exit 1
fi
