# make coverage: see docs/verification.md. Unoptimised, so that each && and || is a branch; inline
# functions are kept, so that one that nothing calls shows as missed. The link drops those again, as
# they may call code that is not in this program.
GCOV ?= gcov
$(eval $(call flavour,counted,-O0 --coverage -fkeep-inline-functions -ffunction-sections -fprofile-filter-files=cmodel/))
COUNTED_OBJECTS := $(call objects,counted,$(SIM_SOURCES))

$(BUILD)/sim-counted: $(COUNTED_OBJECTS) | $(SIM_LIBRARIES)
	@$(RTL_LINK) $(or $(call cc_option,-Wl$(comma)--gc-sections),-Wl$(comma)-dead_strip) -lgcov $(CHECK_LIBS)

$(BUILD)/place-table: $(call objects,plain,tb/measures/coverage/place_table.c)
	@$(CC) $(LDFLAGS) $^ -o $@

.PHONY: coverage
coverage: ## lines and branches of the C models, and the table of resets [SEED=n]
	@$(call need,$(SIM_NEEDS) gcov jq)
	@$(PARALLEL_MAKE) -s $(BUILD)/sim-counted $(BUILD)/place-table
	@GCOV='$(GCOV)' tb/measures/coverage/coverage.sh $(BUILD) $(COUNTED_OBJECTS)
