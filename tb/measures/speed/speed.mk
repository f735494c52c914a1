# The baseline is built by Verilator's own makefile with its default flags, and linked in whole.
BARE_KEY := $(BUILD)/rtl/bare_key/libbare_key.a
$(BARE_KEY): tb/measures/speed/bare_key.sv $(RTL_SOURCES)
	@rm -rf $(@D) && mkdir -p $(@D)
	@$(VERILATOR) --cc --lib-create bare_key --Mdir $(@D) -y rtl $< >$(@D)/build.log
	@$(VERILATED_FLAGS) $(MAKE) -C $(@D) -f Vbare_key.mk CXX='$(CXX)' $(@F) >>$(@D)/build.log

# The same probe with the lockstep's flags.
$(eval $(call rtl_library,tuned_key,tb/measures/speed/bare_key.sv,-O3,$$(RTL_FAST)))

$(BUILD)/bench: $(call objects,plain,tb/measures/speed/bench.c $(KEY_LOCKSTEP_SOURCES) $(CMODEL_SOURCES)) \
		$(BARE_KEY) | $(call rtl_libraries,key_12000000 tuned_key)
	@$(RTL_LINK) $(call cc_option,-Wl$(comma)--exclude-libs$(comma)ALL) -lstdc++ -lm -pthread

.PHONY: bench
bench: ## measure the cores' size, the simulations' speed and a real key's time on the probe
	@$(call need,$(RTL_NEEDS) $(SIZE_NEEDS) $(TOOLS_NEEDS))
	@$(PARALLEL_MAKE) -s $(BUILD)/bench $(REAL_KEYS)/slots $(SIZE_REPORTS) >&2
	@cat $(SIZE_REPORTS)
	@$(BUILD)/bench
	@$(REAL_KEYS)/slots

.PHONY: bench-waits
bench-waits: ## measure the wait for one test after an edit, and for make test from nothing
	@$(call need,$(TEST_NEEDS) git)
	@tb/measures/speed/waits.sh $(BUILD)/waits
