# Traces. The lockstep libraries are built for speed and cannot trace, so a test's inputs are
# recorded and replayed on a build that can.
replay_flags = $(if $(filter key_%,$(1)),-GCLK_HZ=$(1:key_%=%)) \
	$(if $(filter hosted,$(1)),-DHOSTED) \
	$(if $(filter tag,$(1)),-DTAG -GCLK_HZ=125000) \
	$(if $(filter stored_%,$(1)),-DSTORED) $(if $(filter stored_small,$(1)),-GSLOT_BITS=5)
replays = $(patsubst %,$(BUILD)/waves/%/replay,$(1))

REPLAY_INPUTS := tb/sim/waves/replay.sv $(RTL_SOURCES) $(PROBE_PARTS) $(wildcard tb/sim/waves/*.svh tb/harness/*/*.sv)
REPLAY_CXX = $(SHARED_CXX) -std=gnu++20 $(RTL_QUICK)

# The parts of Verilator's runtime that only tracing needs.
$(BUILD)/waves/runtime.o:
	@mkdir -p $(@D)
	@printf '#include "verilated%s.cpp"\n' _fst_c _timing >$(@:.o=.cpp)
	@$(REPLAY_CXX) -c $(@:.o=.cpp) -o $@

$(BUILD)/waves/%/all.o: $(REPLAY_INPUTS)
	@echo "verilate $* for tracing"
	@rm -rf $(@D) && mkdir -p $(@D)
	@$(VERILATOR) --cc -Wno-fatal --main --timing --trace-fst --timescale 1ps/1ps --Mdir $(@D) -DTRACED $(PROBE_PATHS) \
		-y tb/harness/storage -y tb/harness/hosted -y tb/sim/waves $(call replay_flags,$*) $< >$(@D)/verilate.log
	@cat $(@D)/*.cpp >$(@D)/all.cc
	@$(REPLAY_CXX) -DVM_TRACE=1 -DVM_TRACE_FST=1 -c $(@D)/all.cc -o $@

# Newer Verilators take LZ4 from the system.
$(BUILD)/waves/%/replay: $(BUILD)/waves/%/all.o $(BUILD)/waves/runtime.o $(RTL_RUNTIME)
	@$(CXX) $(LDFLAGS) $^ $(call run_path,../../rtl) $(LIBATOMIC) -lz $$(pkg-config --libs liblz4 2>/dev/null) -pthread -o $@

WAVES_SETTINGS = BUILD=$(BUILD) MAKE='$(MAKE)'

OTHER_TRACED_CHIPS := tag stored_small hosted

.PHONY: waves test-waves test-waves-long
waves: ## open a trace in GTKWave [T=name] or [SCRIPT=file [KEY=file]]
	@$(call need,$(SIM_NEEDS) zlib $(if $(value SCRIPT),inih) $(if $(DISPLAY)$(WAYLAND_DISPLAY),gtkwave))
	@$(PARALLEL_MAKE) -s $(if $(SCRIPT),$(BUILD)/izkey-cosim,sim-libraries $(if $(T),,T=rom/))
	@$(WAVES_SETTINGS) tb/sim/waves/waves.sh

TEST_TARGETS += test-waves
LONG_TEST_TARGETS += test-waves-long
TEST_BUILDS += $(BUILD)/izkey-cosim $(call replays,key_12000000)
LONG_TEST_BUILDS += $(call replays,key_12000000 $(OTHER_TRACED_CHIPS))
TEST_NEEDS += zlib gtkwave inih
LONG_TEST_NEEDS += xvfb
test-waves: $(BUILD)/sim $(SIM_LIBRARIES) $(BUILD)/izkey-cosim $(call replays,key_12000000)
	@$(WAVES_SETTINGS) tb/sim/waves/waves_test.sh quick

test-waves-long: $(BUILD)/sim $(SIM_LIBRARIES) $(call replays,key_12000000 $(OTHER_TRACED_CHIPS))
	@$(WAVES_SETTINGS) tb/sim/waves/waves_test.sh long
