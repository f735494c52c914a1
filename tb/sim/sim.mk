# The co-simulation regressions. No source here may need a library other than Check.
# A folder of tb/harness/ with a probe of its own adds to MORE_SIM_SOURCES and SIM_LIBRARY_NAMES.
SIM_SOURCES := $(wildcard tb/sim/*.c tb/sim/*/*.c tb/harness/rig/*.c tb/harness/storage/*.c cmodel/storage/*.c) \
	$(filter-out %/vcd.c,$(wildcard tools/formats/capture/*.c)) $(KEY_LOCKSTEP_SOURCES) \
	tb/harness/lockstep/tag_lockstep.c \
	$(addprefix tools/,formats/journal_image.c formats/identity/tag_id.c formats/identity/readings.c) \
	$(addprefix tools/base/,report.c bytes.c text.c) \
	$(SCOREBOARD_SOURCES) $(CMODEL_SOURCES) $(MORE_SIM_SOURCES)
SIM_LIBRARY_NAMES += stored_small stored_full $(addprefix key_,$(KEY_CLOCKS)) tag
SIM_LIBRARIES := $(call rtl_libraries,$(SIM_LIBRARY_NAMES))
SIM_NEEDS := $(RTL_NEEDS) check

$(BUILD)/sim: $(call objects,plain,$(SIM_SOURCES)) | $(RTL_RUNTIME)
	@$(RTL_LINK) $(CHECK_LIBS)

$(BUILD)/sim-sanitized: $(call objects,sanitized,$(SIM_SOURCES)) | $(RTL_RUNTIME)
	@$(RTL_LINK) $(SANITIZE) $(CHECK_LIBS)

.PHONY: sim sim-program sim-libraries list-tests soak test-sim test-sim-sanitized
sim-program:
	@$(call need,$(SIM_NEEDS))
	@$(PARALLEL_MAKE) -s $(BUILD)/sim $(if $(T),,$(SIM_LIBRARIES))

# After an edit of the RTL, T=pattern waits only for the libraries that its suites name in suites.c.
sim-libraries: sim-program
	@+names=$$($(BUILD)/sim --libraries) && \
		$(MAKE) $(MAKE_JOBS) -s $(BUILD)/sim $$(for name in $$names; do echo $(call rtl_libraries,$$name); done)

sim: sim-libraries ## co-simulation regressions, and build/junit.xml [T=pattern] [SEED=n] [CAPTURES=dir]
	@$(BUILD)/sim --junit $(BUILD)/junit.xml

list-tests: sim-program ## name the tests of make sim [T=pattern]
	@$(BUILD)/sim --list

soak: sim-libraries ## make sim on fresh seeds, printing any that fails [MINUTES=10] [T=pattern]
	@tb/sim/soak.sh $(BUILD)/sim $(call text,MINUTES)

TEST_TARGETS += test-sim
LONG_TEST_TARGETS += test-sim-sanitized
TEST_BUILDS += $(BUILD)/sim $(SIM_LIBRARIES)
LONG_TEST_BUILDS += $(BUILD)/sim $(BUILD)/sim-sanitized $(SIM_LIBRARIES)
TEST_NEEDS += $(SIM_NEEDS) sigrok

test-sim: $(BUILD)/sim $(SIM_LIBRARIES)
	@$< --junit $(BUILD)/junit.xml

test-sim-sanitized: $(BUILD)/sim-sanitized $(SIM_LIBRARIES)
	@$<

# Each test that requirements.txt names must exist.
.PHONY: test-named-tests
TEST_TARGETS += test-named-tests
test-named-tests: $(BUILD)/sim
	@names=$$(grep -oE '[a-z0-9]+(_[a-z0-9]+){3,}' tb/sim/requirements.txt) && \
	for name in $$names; do T=/$$name $< --list >/dev/null || exit 1; done && \
	echo "named-tests: $$(echo "$$names" | wc -l) passed, 0 failed"
