# Tests of the izkey program's files and formats, and of its command line.
TOOLS_TEST := $(BUILD)/tools-test
SANITIZED_TOOLS := $(call objects,sanitized,$(filter-out tools/main.c,$(IZKEY_SOURCES)))

$(TOOLS_TEST)/izkey: $(call objects,sanitized,tools/main.c)
$(TOOLS_TEST)/suites: $(call objects,sanitized,$(wildcard tb/program/*.c tb/program/base/*.c tb/program/formats/*.c))
$(TOOLS_TEST)/izkey $(TOOLS_TEST)/suites: $(SANITIZED_TOOLS)
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

test-izkey test-izkey-long: $(TOOLS_TEST)/suites $(TOOLS_TEST)/izkey
	@rm -rf $(TOOLS_TEST)/$@ && mkdir $(TOOLS_TEST)/$@
	@$(if $(filter %-long,$@),LONG_RUN=1) $^ $(TOOLS_TEST)/$@

test-cli: $(TOOLS_TEST)/izkey
	@tb/program/commands/cli_test.sh $^ $(TOOLS_TEST)/cli

# Verilator has to compile C++, so only the long group has it.
test-design test-design-long: $(BUILD)/izkey
	@tb/program/formats/design_test.sh $^ $(TOOLS_TEST)/$@ $(if $(filter %-long,$@),verilator,icarus)

test-tag-pages: $(BUILD)/izkey
	@tb/program/formats/tag_pages_test.sh $^ $(TOOLS_TEST)/$@

test-growth test-growth-long: $(BUILD)/izkey
	@tb/program/formats/growth_test.sh $^ $(TOOLS_TEST)/$@ $(if $(filter %-long,$@),,script.sh)

test-growth-long: | $(BUILD)/real-keys/mock_server

TOOLS_TESTS := test-izkey test-cli test-design test-tag-pages test-growth
LONG_TOOLS_TESTS := test-izkey-long test-design-long test-growth-long
.PHONY: $(TOOLS_TESTS) $(LONG_TOOLS_TESTS)
TEST_TARGETS += $(TOOLS_TESTS)
LONG_TEST_TARGETS += $(LONG_TOOLS_TESTS)
TEST_BUILDS += $(BUILD)/izkey $(TOOLS_TEST)/suites $(TOOLS_TEST)/izkey
LONG_TEST_BUILDS += $(BUILD)/izkey $(TOOLS_TEST)/suites $(TOOLS_TEST)/izkey
TEST_NEEDS += $(TOOLS_NEEDS) check sigrok groff valgrind iverilog verilator ghdl
LONG_TEST_NEEDS += $(TOOLS_NEEDS) check valgrind c++ verilator
