# The storage's suites are part of make sim's program. The power cuts and disturbances are slow, so they run only on request.
$(eval $(call rtl_library,stored_small,tb/harness/storage/stored_probe.sv,-O3 -GSLOT_BITS=5,$$(RTL_FAST)))
$(eval $(call rtl_library,stored_full,tb/harness/storage/stored_probe.sv,-O3,$$(RTL_FAST)))

.PHONY: test-power-cuts test-disturbances test-power-cuts-long test-disturbances-long
TEST_TARGETS += test-power-cuts test-disturbances
LONG_TEST_TARGETS += test-power-cuts-long test-disturbances-long
STORED_LIBRARIES := $(call rtl_libraries,stored_small stored_full)

test-power-cuts: $(BUILD)/sim $(STORED_LIBRARIES)
	@T='cuts/*lockstep*.1' $<

# Each test, with both lines held high or with the output low or noisy.
test-disturbances: $(BUILD)/sim $(STORED_LIBRARIES)
	@T='disturbed/*.6' $<
	@T='disturbed/nor_*.[12]' $<

test-power-cuts-long: $(BUILD)/sim $(BUILD)/sim-sanitized $(STORED_LIBRARIES)
	@T=cuts/ $<
	@T='cuts/*lockstep*.1' $(BUILD)/sim-sanitized

test-disturbances-long: $(BUILD)/sim $(BUILD)/sim-sanitized $(STORED_LIBRARIES)
	@T=disturbed/ $<
	@T='disturbed/*lockstep.2' $(BUILD)/sim-sanitized

$(BUILD)/journal-search: $(call objects,plain,$(wildcard tb/sim/storage/exhaustive/*.c))
	@$(CC) $(LDFLAGS) $^ -o $@

.PHONY: test-journal
LONG_TEST_TARGETS += test-journal
LONG_TEST_BUILDS += $(BUILD)/journal-search
test-journal: $(BUILD)/journal-search ## an exhaustive search for a way to lose a saved write [V=1]
	@$<
