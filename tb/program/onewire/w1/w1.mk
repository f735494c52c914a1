# --w1 on Debian's own kernel under QEMU, where a test module puts the twin on a w1 bus.
W1_TEST := $(BUILD)/w1
W1_MODULE_SOURCES := tb/program/onewire/w1/kernel/twin_bus.c cmodel/iz1991.c cmodel/iz1991_ram.c \
	cmodel/bench/onewire_bus.c cmodel/bench/onewire_master.c

$(W1_TEST)/kernel/vmlinuz:
	@tb/program/onewire/w1/unpack_kernel.sh $(@D)

$(W1_TEST)/module/twin.ko: $(W1_TEST)/kernel/vmlinuz $(W1_MODULE_SOURCES) $(wildcard cmodel/*.h cmodel/bench/*.h)
	@tb/program/onewire/w1/build_module.sh $(<D)/headers $(@D) $(W1_MODULE_SOURCES)

.PHONY: test-w1
LONG_TEST_TARGETS += test-w1
# The guest runs this machine's build of izkey.
ifneq ($(and $(wildcard /lib64/ld-linux-x86-64.so.2),$(wildcard /etc/dpkg/origins/debian),$(if $(wildcard /etc/dpkg/origins/ubuntu),,yes)),)
LONG_TEST_NEEDS += $(TOOLS_NEEDS) qemu cpio xz
LONG_TEST_BUILDS += $(W1_TEST)/kernel/vmlinuz $(W1_TEST)/module/twin.ko
test-w1: $(BUILD)/izkey $(W1_TEST)/kernel/vmlinuz $(W1_TEST)/module/twin.ko
	@tb/program/onewire/w1/w1_test.sh $^ $(W1_TEST)/guest
else
test-w1:
	@echo "The test of --w1 is skipped: it needs Debian on x86-64."
	@echo "w1: 0 passed, 0 failed, 1 skipped"
endif
