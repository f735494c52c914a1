# Verilated probes as shared libraries, which a test loads by name: see tb/harness/lockstep/rtl_library.h.
# After an edit of the RTL, make rebuilds only the libraries that the chosen tests need, and no program.
VERILATOR ?= verilator
RTL_SOURCES := $(wildcard rtl/*.v rtl/storage/*.v)
RTL_NEEDS := cc c++ verilator

# What a probe may use, and where Verilator finds it.
PROBE_PARTS := $(BUILD)/probes/registers.svh $(wildcard tb/harness/lockstep/*.svh) tb/harness/lockstep/probe_clock.sv
PROBE_PATHS := -y rtl -y rtl/storage -y tb/harness/lockstep -y $(BUILD)/probes

# Verilator's makefile refuses a CURDIR with a space, though all our paths in it are relative. A rule
# that lets Verilator run make itself (--build, --binary) puts $(VERILATED_FLAGS) before the command.
VERILATED_FLAGS := MAKEFLAGS=CURDIR=.

# For a probe that runs long, as measured by make bench. Unrolling serves the copy of its state. GCC's
# forwprop and vectoriser make values that are stored as bytes and loaded as words, which stalls the
# processor, and its icf turns inlined code into calls.
RTL_FAST = -O2 -funroll-loops $(call cc_option,-fno-tree-forwprop -fno-ipa-icf) -fno-tree-vectorize
# For one that takes longer to compile than to run.
RTL_QUICK := -O1

# Joins C++ files, and compiles them as one: Verilator's headers take longer than a probe's own code.
VERILATOR_INCLUDE = "$$($(VERILATOR) --getenv VERILATOR_ROOT)/include"
SHARED_CXX = $(CXX) -std=gnu++17 -w -fPIC -fno-semantic-interposition -fvisibility-inlines-hidden -fno-plt -ftls-model=initial-exec \
	-I$(VERILATOR_INCLUDE) -I$(VERILATOR_INCLUDE)/vltstd

RTL_RUNTIME := $(BUILD)/rtl/libverilated.so
$(RTL_RUNTIME):
	@mkdir -p $(@D)
	@printf '#include "verilated%s.cpp"\n' '' _dpi _threads >$(@:.so=.cpp)
	@$(SHARED_CXX) $(RTL_QUICK) -c $(@:.so=.cpp) -o $(@:.so=.o)
	@$(CXX) $(LDFLAGS) $(call shared_library,$(@F)) $(@:.so=.o) -pthread $(LIBATOMIC) -o $@

# $(eval $(call rtl_library,NAME,SOURCES,VERILATOR FLAGS,C++ FLAGS)) gives $(call rtl_libraries,NAME).
rtl_libraries = $(patsubst %,$(BUILD)/rtl/lib%.so,$(1))
# Warnings are for the lint to judge. They stop no build, since each new Verilator has more of them.
define rtl_library
$(BUILD)/rtl/$(1)/all.o: $(2) $$(RTL_SOURCES) $$(PROBE_PARTS) tb/harness/lockstep/rtl_abi.h
	@echo "verilate $(1)"
	@rm -rf $$(@D) && mkdir -p $$(@D)
	@$$(VERILATOR) --cc -Wno-fatal --lib-create $(1) --prefix V$(1) --Mdir $$(@D) $$(PROBE_PATHS) $(3) $(2) >$$(@D)/verilate.log
	@cat $$(@D)/*.cpp >$$(@D)/all.cc
	@$$(SHARED_CXX) $(4) -DRTL_BEING_BUILT=$(1) -include tb/harness/lockstep/rtl_abi.h -c $$(@D)/all.cc -o $$@

$(call rtl_libraries,$(1)): $(BUILD)/rtl/$(1)/all.o $$(RTL_RUNTIME)
	@$$(CXX) $$(LDFLAGS) $$(call shared_library,$$(@F)) $$^ $$(call run_path,. ../../rtl) $$(LIBATOMIC) -o $$@
endef

# Links a program that loads libraries from the folder rtl/ beside it, or else from the one above.
# The runtime is there from the start, or each cycle would pay a call to find its thread's variables.
RTL_LINK = $(CC) $(LDFLAGS) $^ $(KEEP_LIBRARIES) $(RTL_RUNTIME) -ldl $(LIBATOMIC) \
	$(OLD_RUN_PATH) $(call run_path,rtl ../rtl) -o $@
