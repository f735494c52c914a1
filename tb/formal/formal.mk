# The proofs of docs/proofs.md, and the seeded faults that show that each proof can fail.
TEST_TARGETS += test-formal
LONG_TEST_TARGETS += test-formal-long
TEST_NEEDS += yosys

FORMAL := $(BUILD)/formal
# $(call formal_key,DESIGN,CLK_HZ): every part.
formal_key = $(foreach part,logic memory secrecy secrets link,$(part)-$(1)-$(2))
formal_stored = $(call formal_key,iz1991_stored,$(1)) restoring-iz1991_stored-$(1) status-iz1991_stored-$(1)
formal_hosted = recovery-iz1991_hosted-$(1) equivalence-iz1991_hosted-$(1)

# A clock that is neither the default nor a whole number of megahertz. It shows up a CLK_HZ that is
# not passed down, or is rounded. `make test` proves the hosted key at this clock, and co-simulates it
# at the default one.
FORMAL_ODD_HZ := 9830400

# `make test` has each claim once, and a seeded fault for each core and each way of catching one.
# The transponder's fault is in report_test.sh.
FORMAL_PROOFS := $(call formal_key,iz1991,12000000) $(call formal_hosted,$(FORMAL_ODD_HZ)) \
	flash-11 tag-64-0 $(addprefix clocks-,iz1991 iz1991_hosted iz2804)
FORMAL_FAULTS := refuses-the-owner verdict-outlives-rst gated-comparator

FORMAL_LONG_PROOFS := $(call formal_stored,12000000) status-iz1991_stored-$(FORMAL_ODD_HZ) \
	$(call formal_key,iz1991,100000000) $(call formal_hosted,12000000) $(call formal_hosted,100000000) \
	$(addprefix link-iz1991-,8000000 $(FORMAL_ODD_HZ) 48000000) link-iz1991_stored-8000000 \
	$(addprefix flash-,5 6 7 8 9 10) tag-64-1 $(foreach rate,16 32,tag-$(rate)-0 tag-$(rate)-1) \
	$(addprefix clocks-,iz1991_stored iz1991-100000000 iz1991_hosted-100000000 iz2804-16 iz2804-32)
FORMAL_LONG_FAULTS := $(filter-out $(FORMAL_FAULTS),$(shell sed -n 's/^\([a-z][^ ]*\) .*/\1/p' tb/formal/faults.txt))
FORMAL_INPUTS := $(RTL_SOURCES) $(wildcard tb/formal/*.* tb/formal/*/*)

$(FORMAL)/%.proved: $(FORMAL_INPUTS)
	@tb/formal/$(if $(filter clocks-%,$*),clocks,prove).sh $(FORMAL) $*
	@touch $@

$(FORMAL)/key-%.all: $(foreach proof,$(call formal_key,iz1991,%) $(call formal_stored,%) \
		$(call formal_hosted,%),$(FORMAL)/$(proof).proved)
	@touch $@

$(FORMAL)/%.caught: $(FORMAL_INPUTS)
	@tb/formal/fault.sh $(FORMAL) $*
	@touch $@

# These inputs drive registers directly, so no proof covers them. With no fault, they must break no
# assertion. A control's name is PART-TRACE.
FORMAL_CONTROLS := logic-slots memory-slots secrecy-stranger secrets-stranger
$(FORMAL)/%.harmless: $(FORMAL_INPUTS)
	@tb/formal/trace.sh $(FORMAL) $$(awk '$$1 "-" $$2 == "$*" { print $$1 "-iz1991-12000000", $$2, $$3 }' \
		tb/formal/traces/inputs.txt)
	@touch $@

$(FORMAL)/reports-%.tested: $(FORMAL_INPUTS)
	@tb/formal/report_test.sh $(FORMAL)/reports-$* $* >$@.log || { cat $@.log; exit 1; }
	@touch $@

.PHONY: formal test-formal test-formal-long
formal: ## prove that the chips do what their datasheets say, and that each proof can fail
	@$(call need,yosys)
	@$(PARALLEL_MAKE) test-formal test-formal-long

formal_checks = $(1:%=$(FORMAL)/%.proved) $(2:%=$(FORMAL)/%.caught) $(3:%=$(FORMAL)/%.harmless)
test-formal: CHECKS = $(call formal_checks,$(FORMAL_PROOFS),$(FORMAL_FAULTS)) $(FORMAL)/reports-short.tested
test-formal-long: CHECKS = $(call formal_checks,$(FORMAL_LONG_PROOFS),$(FORMAL_LONG_FAULTS),$(FORMAL_CONTROLS)) \
	$(FORMAL)/reports-long.tested
test-formal test-formal-long:
	@$(PARALLEL_MAKE) -s $(CHECKS)
	@echo "$(@:test-%=%): $(words $(CHECKS)) passed, 0 failed ($(words $(filter %.proved,$(CHECKS))) proofs and" \
		"checks, $(words $(filter %.caught,$(CHECKS))) seeded faults, $(words $(filter %.harmless,$(CHECKS))) controls," \
		"and the test of the failure reports)"
