# Mutation testing: see docs/verification.md.
MUTATE := $(BUILD)/mutate
MUTATE_PARTS := storage key tag

# The block RAMs are not mutated inside, but at their ports in the modules that hold them.
MUTATED_storage := $(filter-out journal_ram,$(basename $(notdir $(wildcard rtl/storage/*.v))))
MUTATED_tag := $(patsubst rtl/%.v,%,$(wildcard rtl/iz2804*.v))
MUTATED_key := $(filter-out %_ram iz1991_constants $(MUTATED_tag),$(patsubst rtl/%.v,%,$(wildcard rtl/*.v)))

$(MUTATE)/%.v: tb/measures/mutation/draw.sh $(RTL_SOURCES)
	@mkdir -p $(@D)
	@$< $* $(@D)

# $(call mutant_library,NAME,PROBE,MODULES,VERILATOR FLAGS) stands in for the library NAME
# of make sim. It has only those netlists whose parameters fit; the other modules come from rtl/.
mutant_library = $(foreach BUILD,$(MUTATE),$(eval $(call rtl_library,$(1),$(2) $(3:%=$(MUTATE)/%.v),\
	-O3 -Wno-lint -Wno-UNOPTFLAT --top-module $(basename $(notdir $(2))) $(4),-O2)))
$(call mutant_library,key_12000000,tb/harness/lockstep/key_probe.sv,$(MUTATED_key))
$(call mutant_library,key_8000000,tb/harness/lockstep/key_probe.sv,\
	$(filter-out onewire_delay onewire_filter,$(MUTATED_key)),-GCLK_HZ=8000000)
$(call mutant_library,hosted,tb/harness/hosted/hosted_probe.sv,$(MUTATED_key))
$(call mutant_library,stored_small,tb/harness/storage/stored_probe.sv,\
	$(MUTATED_storage),-GSLOT_BITS=5)
$(call mutant_library,stored_full,tb/harness/storage/stored_probe.sv,\
	$(filter-out journal_control,$(MUTATED_storage)))
$(call mutant_library,tag,tb/harness/lockstep/tag_probe.sv,$(MUTATED_tag))

# A program here finds these first, and the other libraries in their usual place.
mutant_libraries = $(foreach BUILD,$(MUTATE),$(call rtl_libraries,$(1)))
$(MUTATE)/key.verdicts: $(call mutant_libraries,key_8000000 key_12000000 hosted)
$(MUTATE)/storage.verdicts: $(call mutant_libraries,stored_small stored_full)
$(MUTATE)/tag.verdicts: $(call mutant_libraries,tag)

# The libraries call switches.c.
MUTANT_SOURCES := $(SIM_SOURCES) tb/measures/mutation/switches.c
$(MUTATE)/sim: $(call objects,plain,$(MUTANT_SOURCES)) | $(SIM_LIBRARIES)
	@mkdir -p $(@D)
	@$(RTL_LINK) -rdynamic $(CHECK_LIBS)

$(eval $(call flavour,shared-fault,$$(CFLAGS) -include tb/measures/mutation/shared_fault.h))
TWIN_TICKERS := tb/harness/lockstep/key_lockstep.c tb/harness/lockstep/tag_lockstep.c tb/harness/storage/stored_key.c
$(MUTATE)/sim-shared-fault: $(call objects,shared-fault,$(TWIN_TICKERS)) \
		$(call objects,plain,$(filter-out $(TWIN_TICKERS),$(MUTANT_SOURCES))) | $(SIM_LIBRARIES)
	@mkdir -p $(@D)
	@$(RTL_LINK) -rdynamic $(CHECK_LIBS)

HUNT := $(addprefix tb/measures/mutation/,hunt.sh prove.sh plan.txt)
mutant_lists = $(foreach part,$(1),$(MUTATED_$(part):%=$(MUTATE)/%.list))

$(MUTATE)/%.verdicts: $(MUTATE)/sim $(HUNT)
	@tb/measures/mutation/hunt.sh $< $(@D) $* $$(awk -F@ '{ print $$1 ":" FNR }' $(call mutant_lists,$*)) >$@

# Every fourth mutant of each module, if it was killed. The hosted key's lockstep has no such build.
$(MUTATE)/%.shared: $(MUTATE)/sim-shared-fault $(MUTATE)/%.verdicts
	@tb/measures/mutation/hunt.sh $< $(@D) $*-shared \
		$$(awk -F'[: ]' '$$2 % 4 == 0 && $$3 == "killed" && $$4 !~ /^hosted/ { print $$1 ":" $$2 }' $(word 2,$^)) >$@

.PHONY: mutate mutate-shared
mutate: ## seeded faults in the RTL, against the suites
	@$(call need,$(RTL_NEEDS) check yosys)
	@$(PARALLEL_MAKE) -s $(MUTATE_PARTS:%=$(MUTATE)/%.verdicts)
	@awk -v report=$(MUTATE)/report.txt -f tb/measures/mutation/tally.awk tb/measures/mutation/survivors.txt \
		$(call mutant_lists,$(MUTATE_PARTS)) $(MUTATE_PARTS:%=$(MUTATE)/%.verdicts)

mutate-shared: mutate
	@$(PARALLEL_MAKE) -s $(MUTATE_PARTS:%=$(MUTATE)/%.shared)
	@cd $(MUTATE) && for part in $(MUTATE_PARTS); do \
		awk -v part=$$part '{ n[$$2]++ } END { printf "%-8s %d shared with the twin, %d caught, " \
			"%d equivalent, %d missed\n", part, NR, n["killed"], n["equivalent"], n["survived"] }' \
			$$part.shared; \
	done
