# Each system call of each command that writes a file is failed, and the command killed there.
# SWEEP=1 adds the trials that sweep.c leaves out to save time.
FAULTS := $(BUILD)/faults

$(FAULTS)/sweep: $(call objects,plain,$(wildcard tb/program/base/faults/*.c) \
		$(addprefix tools/base/,bytes.c files.c report.c text.c))
	@mkdir -p $(@D)
	@$(CC) $(LDFLAGS) $^ -o $@

.PHONY: test-faults test-faults-long
test-faults test-faults-long: $(FAULTS)/sweep $(BUILD)/izkey
	@$(call need,strace)
	@rm -rf $(FAULTS)/$@ && mkdir $(FAULTS)/$@
	@cp examples/example.key $(FAULTS)/$@/old.key
	@cp tb/program/base/faults/change.script $(FAULTS)/$@
	@printf '"sesame42"\n\n\n' >$(FAULTS)/$@/passwords
	@$(BUILD)/izkey run examples/example.key examples/raw-bytes.script \
		--vcd $(FAULTS)/$@/old.vcd >/dev/null 2>&1
	@$^ $(FAULTS)/$@ $(if $(filter %-long,$@),long,sample)

TEST_TARGETS += test-faults
LONG_TEST_TARGETS += test-faults-long
TEST_BUILDS += $(FAULTS)/sweep
LONG_TEST_BUILDS += $(FAULTS)/sweep
TEST_NEEDS += strace
LONG_TEST_NEEDS += strace
