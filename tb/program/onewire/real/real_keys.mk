# Tests of the commands that talk to real keys. The adapters are the virtual ones.
REAL_KEYS := $(BUILD)/real-keys
# The drivers, with the tests' world in place of the serial port, the clock and the bus.
IN_WORLD_SOURCES := $(wildcard tb/program/onewire/real/world/*.c) tb/harness/scoreboard/scoreboard.c \
	tb/program/onewire/real/helpers/state_folder.c \
	$(filter-out %/clock.c %/serial_line.c %/virtual_master.c, \
		$(KEY_FILE_SOURCES) $(wildcard tools/onewire/*.c tools/onewire/real/*.c tools/onewire/owserver/*.c)) \
	tools/onewire/virtual/ds9097.c tools/onewire/virtual/ds2480b.c tools/formats/password_lines.c \
	$(addprefix tools/tasks/,real_key.c key_reading.c key_verifying.c kept_scratchpad.c)

$(REAL_KEYS)/sweep $(REAL_KEYS)/slots: $(REAL_KEYS)/%: \
		$(call objects,program,tb/program/onewire/real/%.c $(IN_WORLD_SOURCES))
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LTO) $(LDFLAGS) $^ $(TOOLS_LIBS) -o $@

$(REAL_KEYS)/world_test: $(call objects,sanitized,$(wildcard tb/program/onewire/real/*_test.c) $(IN_WORLD_SOURCES))
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

$(REAL_KEYS)/on_terminal $(REAL_KEYS)/mock_server: $(REAL_KEYS)/%: \
		$(call objects,plain,tb/program/onewire/real/helpers/%.c tools/base/bytes.c)
	@mkdir -p $(@D)
	@$(CC) $(LDFLAGS) $^ -o $@

# A DENSITY of 28 puts every fault at every point, in the sweeps with short strides.
test-real-keys-sweep: $(REAL_KEYS)/sweep
	@$< $(if $(value DENSITY),$(call text,DENSITY),0)

test-real-keys-sweep-long: $(REAL_KEYS)/sweep
	@$< 1

test-real-keys-world: $(REAL_KEYS)/world_test
	@$<

test-real-keys-slots: $(REAL_KEYS)/slots
	@$<

COMMANDS_TEST_TOOLS := $(BUILD)/tools-test/izkey $(OWSERVER) $(REAL_KEYS)/on_terminal $(REAL_KEYS)/mock_server
test-real-keys-commands: $(COMMANDS_TEST_TOOLS)
	@tb/program/onewire/real/commands_test.sh $^ $(REAL_KEYS)/commands

test-real-keys-commands-long: $(COMMANDS_TEST_TOOLS) $(BUILD)/izkey-cosim
	@tb/program/onewire/real/commands_test.sh $(COMMANDS_TEST_TOOLS) $(REAL_KEYS)/commands-long $(BUILD)/izkey-cosim

test-verify: $(BUILD)/tools-test/izkey
	@tb/program/onewire/real/verify_test.sh $< $(REAL_KEYS)/verify

test-growth: | $(REAL_KEYS)/mock_server

REAL_KEYS_TESTS := test-real-keys-sweep test-real-keys-world test-real-keys-slots test-real-keys-commands test-verify
LONG_REAL_KEYS_TESTS := test-real-keys-sweep-long test-real-keys-commands-long
.PHONY: $(REAL_KEYS_TESTS) $(LONG_REAL_KEYS_TESTS)
TEST_TARGETS += $(REAL_KEYS_TESTS)
LONG_TEST_TARGETS += $(LONG_REAL_KEYS_TESTS)
TEST_BUILDS += $(REAL_KEYS)/sweep $(REAL_KEYS)/slots $(REAL_KEYS)/world_test $(COMMANDS_TEST_TOOLS)
LONG_TEST_BUILDS += $(REAL_KEYS)/sweep $(COMMANDS_TEST_TOOLS) $(BUILD)/izkey-cosim
TEST_NEEDS += $(TOOLS_NEEDS) check owserver
LONG_TEST_NEEDS += verilator
