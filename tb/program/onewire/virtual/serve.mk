# `izkey serve`, under our own tests as hosts and under other people's programs.
$(TOOLS_TEST)/suites: $(call objects,sanitized,$(wildcard tb/program/onewire/virtual/*.c))

.PHONY: test-hosts test-hosts-long
test-hosts: $(BUILD)/izkey $(OWSERVER)
test-hosts-long: $(BUILD)/izkey-cosim $(OWSERVER)
test-hosts test-hosts-long:
	@tb/program/onewire/virtual/hosts_test.sh $^ $(BUILD)/hosts/$@

TEST_TARGETS += test-hosts
LONG_TEST_TARGETS += test-hosts-long
TEST_BUILDS += $(OWSERVER)
LONG_TEST_BUILDS += $(OWSERVER) $(BUILD)/izkey-cosim
TEST_NEEDS += $(TOOLS_NEEDS) owserver ow-shell digitemp
LONG_TEST_NEEDS += $(RTL_NEEDS)
