# registers.svh gives the probes the twins' lists of registers. It is replaced only if its text changes,
# because a newer file would rebuild every RTL library.
$(BUILD)/write-registers: $(call objects,plain,tb/harness/lockstep/write_registers.c \
		$(CMODEL_SOURCES) $(wildcard cmodel/storage/*.c))
	@$(CC) $(LDFLAGS) $^ -o $@

$(BUILD)/probes/registers.svh: $(BUILD)/write-registers
	@mkdir -p $(@D)
	@$< >$@.new
	@cmp -s $@.new $@ || mv $@.new $@

lint-rtl: $(PROBE_PARTS)

# The usual clocks, the range's ends, and one at which both of the link's counters fill their width.
KEY_CLOCKS := 8000000 12000000 31968750 48000000 100000000

$(foreach hz,$(KEY_CLOCKS),$(eval $(call rtl_library,key_$(hz),tb/harness/lockstep/key_probe.sv,\
	-O3 -GCLK_HZ=$(hz),$$(RTL_FAST))))
$(eval $(call rtl_library,tag,tb/harness/lockstep/tag_probe.sv,-O3,$(RTL_QUICK)))

RTL_CHIP_SOURCES := $(wildcard tb/harness/lockstep/rtl_*.c)
KEY_LOCKSTEP_SOURCES := $(RTL_CHIP_SOURCES) $(addprefix tb/harness/lockstep/,pulse_monitor.c key_lockstep.c)

$(BUILD)/izkey-cosim: $(call objects,plain,$(TOOLS_SOURCES) $(CMODEL_SOURCES) \
		$(KEY_LOCKSTEP_SOURCES) tb/harness/lockstep/lockstep_hook.c) | $(call rtl_libraries,key_12000000)
	@$(RTL_LINK) $(TOOLS_LIBS)
