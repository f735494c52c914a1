# The program against far ends that share no code with it. See bench.h.
ADAPTERS := $(BUILD)/adapters

$(ADAPTERS)/izkey_main.o: $(call objects,sanitized,tools/main.c)
	@mkdir -p $(@D)
	@$(OBJCOPY) --redefine-sym main=izkey_main $< $@

$(ADAPTERS)/bench: $(ADAPTERS)/izkey_main.o $(filter-out %/clock.o %/serial_line.o,$(SANITIZED_TOOLS)) \
		$(call objects,sanitized,$(wildcard tb/program/onewire/adapters/*.c) tb/harness/scoreboard/scoreboard.c)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

.PHONY: test-adapters test-adapters-port test-adapters-long
test-adapters test-adapters-long: $(ADAPTERS)/bench
	@rm -rf $(ADAPTERS)/$@ && mkdir $(ADAPTERS)/$@
	@$< tb/program/fixtures/version1.key $(ADAPTERS)/$@ $(if $(filter %-long,$@),long)

test-adapters-port: $(BUILD)/izkey
	@tb/program/onewire/adapters/port_test.sh $< $(ADAPTERS)/$@

TEST_TARGETS += test-adapters test-adapters-port
LONG_TEST_TARGETS += test-adapters-long
TEST_BUILDS += $(ADAPTERS)/bench
LONG_TEST_BUILDS += $(ADAPTERS)/bench
TEST_NEEDS += $(TOOLS_NEEDS) check binutils strace
