# Settings and C rules that every folder shares.
override JOBS := $(or $(JOBS),$(shell getconf _NPROCESSORS_ONLN))
export JOBS
$(call require,BUILD,A-Za-z0-9\200-\377/._+@-,a path with no space or special character)
$(call require,JOBS,0-9,a whole number)
VERSION := $(shell sed -n 's/^.define IZKEY_VERSION "\(.*\)"/\1/p' cmodel/izkey.h)
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

# A user's target checks its tools with $(call need,NAMES from needs.txt), then builds on all cores.
need = NEED_LOG=$(BUILD)/install.log mk/need.sh $(1)
# The + lets the sub-make share the jobs of a user's own -j.
MAKE_JOBS = $(if $(filter -j%,$(MFLAGS)),,-j$(JOBS))
PARALLEL_MAKE = +$(MAKE) $(MAKE_JOBS)

# Each folder adds its groups of tests for `make test` and `make test-long`, the files that must be
# built before those groups run, and the tools that they need.
TEST_TARGETS :=
TEST_BUILDS =
TEST_NEEDS := cc pkg-config
LONG_TEST_TARGETS :=
LONG_TEST_BUILDS =
LONG_TEST_NEEDS :=

# Some of the programs that the tests drive cannot work under such a path.
ifneq ($(words $(CURDIR)),1)
ifeq ($(MAKELEVEL)$(if $(filter test test-%,$(MAKECMDGOALS)),test),0test)
$(error The tests need a checkout whose path has no space, and this is '$(CURDIR)'. The other targets work here)
endif
endif

OBJCOPY ?= objcopy
CFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wundef -Wvla
C_DIALECT := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -I.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# For linking a program whose objects are of the flavour `sanitized`.
SANITIZE = $(SANITIZERS) $(NO_PIE)

# Homebrew keeps headers outside the compiler's usual folders, and pkg-config knows where.
LIBRARY_CFLAGS = $(call once,LIBRARY_CFLAGS,$(foreach name,check inih,$(shell pkg-config --cflags-only-I $(name) 2>/dev/null)))
# make sim works without pkg-config too. Some builds of Check then need subunit.
CHECK_LIBS = $(or $(shell pkg-config --libs check 2>/dev/null),-lcheck $(call cc_option,-lsubunit) -lm -pthread)

# $(eval $(call flavour,NAME,FLAGS)) compiles any x.c to build/obj/NAME/x.o with those flags;
# $(call objects,NAME,SOURCES) names the results.
objects = $(patsubst %.c,$(BUILD)/obj/$(1)/%.o,$(2))
define flavour
$$(BUILD)/obj/$(1)/%.o: %.c
	@mkdir -p $$(@D)
	@$$(CC) $$(C_DIALECT) $$(WARNINGS) $$(LIBRARY_CFLAGS) $$(CPPFLAGS) $(2) -MMD -MP -c $$< -o $$@
endef
$(eval $(call flavour,plain,$$(CFLAGS)))
$(eval $(call flavour,sanitized,-O2 -g1 $$(SANITIZERS)))

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
