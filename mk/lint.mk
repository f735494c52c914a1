# make lint. A stamp under build/lint/ records each check that passed, so only changed files are checked again.
find_sources = $(sort $(shell find .ci cmodel examples mk synth tb tools $(1)))
LINT_C := $(call find_sources,-name '*.c')
# A kernel's module compiles only against that kernel, where its own test builds it with -Werror.
LINT_PROGRAMS := $(foreach file,$(LINT_C),$(if $(findstring /kernel/,$(file)),,$(file)))
LINT_HEADERS := $(call find_sources,-name '*.h')
LINT_NEEDS := cc pkg-config check inih verilator clang-format clang-tidy shellcheck
LINT_C_FLAGS = $(C_DIALECT) $(LIBRARY_CFLAGS) -Icmodel

# $(call tidy,OPTIONS AND FILES)
tidy = clang-tidy --quiet $(1) -- $(LINT_C_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }

$(BUILD)/lint/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(LINT_C_FLAGS) $(WARNINGS) -Werror -MMD -MP -MT $@ -MF $(@:.ok=.d) -fsyntax-only $<
	@touch $@

# clang-tidy is slow to start, so one run takes all the changed files of a top folder.
LINT_FOLDERS := $(sort $(foreach file,$(LINT_PROGRAMS),$(firstword $(subst /, ,$(file)))))
$(foreach folder,$(LINT_FOLDERS),$(eval $(BUILD)/lint/$(folder).tidy: \
	$(patsubst %.c,$(BUILD)/lint/%.ok,$(filter $(folder)/%,$(LINT_PROGRAMS)))))
$(BUILD)/lint/%.tidy:
	@$(call tidy,'--checks=-clang-analyzer-*' $(?:$(BUILD)/lint/%.ok=%.c))
	@touch $@

# The compiler's optimiser and clang-tidy's analyser find more, by following the paths through each
# function. That takes several times as long, so make test leaves it to make test-long.
$(BUILD)/lint/%.analysed: %.c $(BUILD)/lint/%.ok
	@$(CC) $(LINT_C_FLAGS) $(WARNINGS) -Werror -O1 -S $< -o /dev/null
	@$(call tidy,$<)
	@touch $@
-include $(wildcard $(LINT_PROGRAMS:%.c=$(BUILD)/lint/%.d))

.PHONY: lint lint-rtl lint-format lint-shell test-lint test-lint-long
lint: ## Verilator on the RTL; formatter, linter and warnings on the C; shellcheck
	@$(call need,$(LINT_NEEDS))
	@$(MAKE) test-lint
	@$(MAKE) test-lint-long

lint-rtl:
	@for top in rtl/iz1991.v rtl/iz1991_hosted.v rtl/iz2804.v rtl/storage/iz1991_stored.v tb/hardware/size/*.v; do \
		$(VERILATOR) --lint-only -Wall --default-language 1364-2005 -y rtl -y rtl/storage $$top || exit 1; \
	done
	@for probe in tb/harness/*/*.sv tb/measures/speed/*.sv; do \
		$(VERILATOR) --lint-only -Wall $(PROBE_PATHS) $$probe || exit 1; \
	done

# Each version of clang-format lays some code out in its own way.
FORMAT_VERSION := 14
lint-format:
	@if clang-format --version | grep -q 'version $(FORMAT_VERSION)\.'; then \
		clang-format --dry-run -Werror $(LINT_C) $(LINT_HEADERS) && echo "format: 1 passed, 0 failed"; \
	else \
		echo "format: skipped: the layout is that of clang-format $(FORMAT_VERSION), and this is another version"; \
		echo "format: 0 passed, 0 failed, 1 skipped"; \
	fi

lint-shell:
	@shellcheck -x $(call find_sources,-name '*.sh' -o -path .ci/run)

LINTS := lint-shell lint-rtl $(LINT_PROGRAMS:%.c=$(BUILD)/lint/%.ok)
TEST_TARGETS += test-lint
TEST_BUILDS += $(PROBE_PARTS)
TEST_NEEDS += $(LINT_NEEDS)
test-lint: $(PROBE_PARTS)
	@$(PARALLEL_MAKE) -s --keep-going $(LINT_FOLDERS:%=$(BUILD)/lint/%.tidy) $(LINTS) lint-format
	@echo "lint: $(words $(LINTS)) passed, 0 failed"

ANALYSES := $(patsubst %.c,$(BUILD)/lint/%.analysed,$(LINT_PROGRAMS))
LONG_TEST_TARGETS += test-lint-long
test-lint-long:
	@$(PARALLEL_MAKE) -s --keep-going $(ANALYSES)
	@echo "analysis: $(words $(ANALYSES)) passed, 0 failed"
