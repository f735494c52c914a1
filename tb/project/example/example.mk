# The examples, and tests of what users copy or install: the library, the VHDL package and the FuseSoC core.
EXAMPLE_NEEDS := $(TOOLS_NEEDS) c++ binutils iverilog verilator

.PHONY: example
example: ## run the benches in examples/ on Icarus and on Verilator
	@$(call need,$(EXAMPLE_NEEDS))
	@$(PARALLEL_MAKE) -s $(BUILD)/izkey $(BUILD)/libizkey.a
	@$(call run_bench,bench,example)
	@$(call run_bench,wishbone,example-wishbone)
	@$(call run_bench,dpi,example-dpi) LIBIZKEY=$(BUILD_FROM_BENCH)/libizkey.a

# $(call run_bench,FOLDER IN examples,FOLDER IN build)
BUILD_FROM_BENCH := $(if $(filter /%,$(BUILD)),,../../)$(BUILD)
run_bench = $(VERILATED_FLAGS) $(MAKE) --no-print-directory -C examples/$(1) RTL=../../rtl \
	IZKEY=$(BUILD_FROM_BENCH)/izkey OUT=$(BUILD_FROM_BENCH)/$(2)

FUSESOC_VERSION := 2.4.7
FUSESOC_VENV := $(BUILD)/venv-fusesoc-$(FUSESOC_VERSION)
$(FUSESOC_VENV)/bin/fusesoc:
	@python3 -m venv $(FUSESOC_VENV)
	@$(FUSESOC_VENV)/bin/pip install --quiet fusesoc==$(FUSESOC_VERSION)

INSTALLED := $(addprefix $(BUILD)/,izkey libizkey.a libizkey.so.$(VERSION))

test-single-file: $(BUILD)/single-file/izkey.c
	@WARNINGS='$(WARNINGS)' tb/project/example/single_file_test.sh $(BUILD) $(BUILD)/single-file-test

test-single-file-long: $(BUILD)/sim-single-file $(call rtl_libraries,key_8000000 key_12000000 tag)
	@T=library/ $<

test-install: $(INSTALLED)
	@tb/project/example/install_test.sh $(BUILD) $(BUILD)/install-test

test-dist:
	@tb/project/example/dist_test.sh $(BUILD) $(BUILD)/dist-test

test-manual: $(BUILD)/izkey
	@tb/project/example/manual_test.sh $< $(BUILD)/manual-test

test-vhdl: $(BUILD)/izkey
	@tb/project/example/vhdl_test.sh $< $(BUILD)/vhdl-test

test-integration: $(INSTALLED)
	@tb/project/example/integration_test.sh $(BUILD) $(BUILD)/integration-test

test-example: $(BUILD)/izkey $(BUILD)/libizkey.a
	@tb/project/example/example_test.sh $(BUILD) $(BUILD)/example-test

test-fusesoc: $(FUSESOC_VENV)/bin/fusesoc $(BUILD)/izkey
	@tb/project/example/fusesoc_test.sh $^ $(BUILD)/fusesoc-test

.PHONY: test-single-file test-single-file-long test-install test-dist test-manual test-vhdl
.PHONY: test-integration test-example test-fusesoc
TEST_TARGETS += test-single-file test-install test-manual test-vhdl
TEST_NEEDS += $(EXAMPLE_NEEDS) clang ghdl yosys
LONG_TEST_TARGETS += test-single-file-long test-dist test-example test-integration test-fusesoc
TEST_BUILDS += $(BUILD)/single-file/izkey.c $(INSTALLED)
LONG_TEST_BUILDS += $(INSTALLED) $(BUILD)/sim-single-file $(FUSESOC_VENV)/bin/fusesoc
LONG_TEST_NEEDS += venv
