# Tests of `izkey check`. The suite has a clock and a w1 bus of its own.
$(TOOLS_TEST)/check-suite: $(call objects,sanitized,$(wildcard tb/program/onewire/check/*.c) \
			tb/program/onewire/real/helpers/state_folder.c) \
		$(filter-out %/tools/base/clock.o %/w1/w1_bus.o,$(SANITIZED_TOOLS))
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

SERVED_CHECK := tb/program/onewire/check/served_test.sh $(BUILD)/izkey $(REAL_KEYS)/on_terminal
test-check test-check-long: $(TOOLS_TEST)/check-suite $(BUILD)/izkey $(REAL_KEYS)/on_terminal

test-check:
	@$(TOOLS_TEST)/check-suite
	@$(SERVED_CHECK) $(TOOLS_TEST)/check

test-check-long: $(BUILD)/izkey-cosim
	@$(TOOLS_TEST)/check-suite long
	@$(SERVED_CHECK) $(TOOLS_TEST)/check-long $(BUILD)/izkey-cosim

.PHONY: test-check test-check-long
TEST_TARGETS += test-check
LONG_TEST_TARGETS += test-check-long
TEST_BUILDS += $(TOOLS_TEST)/check-suite $(REAL_KEYS)/on_terminal
LONG_TEST_BUILDS += $(TOOLS_TEST)/check-suite $(REAL_KEYS)/on_terminal $(BUILD)/izkey-cosim
