# make test and make test-long. Each builds what its groups of tests need, and then has groups.sh run
# the groups side by side. The build comes first because groups share files, and each runs in a make
# of its own, so that it has its own log.
.PHONY: test test-long
test: ## make sim, the main proofs, lint, and a sample of every other check [CAPTURES=dir]
	@$(call need,$(TEST_NEEDS))
	@+$(call run_groups,logs,$(TEST_BUILDS),$(TEST_TARGETS),900)

test-long: ## the slow checks that make test leaves out [CAPTURES=dir]
	@$(call need,$(TEST_NEEDS) $(LONG_TEST_NEEDS))
	@+$(call run_groups,logs-long,$(LONG_TEST_BUILDS),$(LONG_TEST_TARGETS),3600)

# $(call run_groups,FOLDER FOR THE LOGS,FILES TO BUILD,GROUPS,USUAL SECONDS THAT ONE GROUP MAY TAKE)
run_groups = MAKE='$(MAKE)' MAKE_JOBS=$(MAKE_JOBS) GROUP_SECONDS="$${GROUP_SECONDS:-$(4)}" \
	mk/groups.sh all $(BUILD)/$(1) '$(2)' $(call in_order,$(3))

# The groups that can use every core go last, so that none is idle at the end.
WIDE_GROUPS := test-formal% test-sim-sanitized test-lint% test-sim
in_order = $(filter-out $(WIDE_GROUPS),$(1)) $(foreach wide,$(WIDE_GROUPS),$(filter $(wide),$(1)))

# groups.sh asks for logged-GROUP for each group, so that make decides how many run at a time.
logged-%:
	@+MAKE='$(MAKE)' mk/groups.sh one $*
