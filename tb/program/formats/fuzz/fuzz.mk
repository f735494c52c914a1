# Bad input. Each tb/program/formats/fuzz/NAME.c is a libFuzzer target for `make fuzz`, and `make test` runs the same
# code on seeded mutations of its samples. Those are the files in tb/program/formats/fuzz/samples/NAME/ and in
# FUZZ_SAMPLES_NAME. Any .mk may set that variable, and FUZZ_ROUNDS_NAME (by default 5000).
# `make test` takes an eighth of those rounds, and `make test-long` all of them.
FUZZ_NAMES := $(filter-out fuzz seeded_driver,$(basename $(notdir $(wildcard tb/program/formats/fuzz/*.c))))
FUZZ_SOURCES := tb/program/formats/fuzz/fuzz.c $(TOOLS_LIBRARY_SOURCES) tools/onewire/virtual/lockstep_none.c $(CMODEL_SOURCES)
FUZZ_FLAGS := -O1 -g $(SANITIZERS)
SECONDS ?= 30

$(BUILD)/obj/fuzz/%.o: override CC := clang
$(eval $(call flavour,fuzz,$$(FUZZ_FLAGS) -fsanitize=fuzzer-no-link))

FUZZ_ROUNDS_identity := 10000
FUZZ_SAMPLES_identity := tb/program/formats/fuzz/identities.txt
FUZZ_SAMPLES_key_file := examples/example.key tb/program/fixtures/version1.key
FUZZ_SAMPLES_dump := $(wildcard $(addprefix tb/program/fixtures/*.,bin ibtn rfid key memh))
FUZZ_ROUNDS_script := 10000
FUZZ_SAMPLES_script := $(wildcard examples/*.script)
FUZZ_ROUNDS_journal := 3000
FUZZ_SAMPLES_journal := tb/program/fixtures/record-v1.bin
fuzz_samples = $(wildcard tb/program/formats/fuzz/samples/$(1)/*) $(FUZZ_SAMPLES_$(1))

$(BUILD)/fuzz/%/seeded: $(call objects,sanitized,tb/program/formats/fuzz/%.c $(FUZZ_SOURCES) tb/program/formats/fuzz/seeded_driver.c)
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

$(BUILD)/fuzz/%/libfuzzer: $(call objects,fuzz,tb/program/formats/fuzz/%.c $(FUZZ_SOURCES))
	@mkdir -p $(@D)
	@clang $(FUZZ_FLAGS) $(NO_PIE) -fsanitize=fuzzer $^ $(TOOLS_LIBS) -o $@

# $(call run_seeded,NAME,DIVISOR OF THE ROUNDS)
run_seeded = $(BUILD)/fuzz/$(1)/seeded $(if $(value SEED),$(call text,SEED),1) $$(($(or $(FUZZ_ROUNDS_$(1)),5000) / $(2))) \
	$(BUILD)/fuzz/$(1)/last-input-$(2) $(call fuzz_samples,$(1))

.PHONY: $(FUZZ_NAMES:%=test-bad-input-%) $(FUZZ_NAMES:%=fuzz-%)
$(FUZZ_NAMES:%=test-bad-input-%): test-bad-input-%: $(BUILD)/fuzz/%/seeded
	@$(call run_seeded,$*,1)

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/%/libfuzzer
	@tb/program/formats/fuzz/run.sh $< $(call text,SECONDS) $(call fuzz_samples,$*)

.PHONY: fuzz test-bad-input test-bad-input-long
fuzz: ## libFuzzer on each parser [SECONDS=n for each]
	@$(call need,$(TOOLS_NEEDS) libfuzzer)
	@$(PARALLEL_MAKE) $(FUZZ_NAMES:%=fuzz-%)

test-bad-input test-bad-input-long: $(FUZZ_NAMES:%=$(BUILD)/fuzz/%/seeded)
	@status=0; $(foreach name,$(FUZZ_NAMES),$(call run_seeded,$(name),$(if $(filter %-long,$@),1,8)) || status=1;) \
		exit $$status

TEST_TARGETS += test-bad-input
LONG_TEST_TARGETS += test-bad-input-long
TEST_BUILDS += $(FUZZ_NAMES:%=$(BUILD)/fuzz/%/seeded)
LONG_TEST_BUILDS += $(FUZZ_NAMES:%=$(BUILD)/fuzz/%/seeded)
TEST_NEEDS += check inih
LONG_TEST_NEEDS += check inih
