# What differs between compilers and linkers. The compiler is asked each question once, on first use.

# $(call cc_option,FLAGS): FLAGS if the compiler can link a program with them, and otherwise nothing.
cc_option = $(shell echo 'int main(void) { return 0; }' | \
	$(CC) $(1) -xc - -o /dev/null 2>/dev/null && printf '%s\n' '$(1)')
# $(call once,NAME,VALUE) gives the value, and keeps it in NAME so that it is not worked out again.
once = $(eval $(1) := $$(2))$(2)

# Not empty if the compiler builds for macOS.
APPLE = $(call once,APPLE,$(filter 1,$(shell echo __APPLE__ | $(CC) -E -P -xc - 2>/dev/null)))

# The model's speed depends on inlining across its files.
LTO = $(call once,LTO,$(or $(call cc_option,-flto=auto),$(call cc_option,-flto)))

# ARMv6 has no instructions for 64-bit atomic variables, so it takes them from this library.
LIBATOMIC = $(call once,LIBATOMIC,$(call cc_option,-latomic))

# $(call run_path,FOLDER...): a program looks for shared libraries in these folders, relative to its own.
run_path = $(foreach folder,$(1),-Wl,-rpath,'$(if $(APPLE),@loader_path,$$ORIGIN)/$(folder)')

# $(call shared_library,NAME): links a shared library, which programs will ask for by that name.
shared_library = $(if $(APPLE),-dynamiclib -Wl$(comma)-undefined$(comma)dynamic_lookup -Wl$(comma)-install_name$(comma)@rpath/$(1),\
	-shared -Wl$(comma)-soname$(comma)$(1))

# Goes before a shared library that must be loaded at the start, though the program calls nothing in it.
KEEP_LIBRARIES = $(call once,KEEP_LIBRARIES,$(call cc_option,-Wl$(comma)--no-as-needed))

# The address sanitizer calls dlopen on the program's behalf, and only the older kind of run path applies then.
OLD_RUN_PATH = $(call once,OLD_RUN_PATH,$(call cc_option,-Wl$(comma)--disable-new-dtags))

# On a kernel with 32 bits of address randomisation, Debian 12's address sanitizer often crashes as it
# starts, unless the program is at a fixed address.
NO_PIE = $(call once,NO_PIE,$(if $(APPLE),,$(call cc_option,-no-pie)))
