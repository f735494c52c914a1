# The installed library, `make install`, `make uninstall` and `make dist`.
PREFIX ?= /usr/local

SONAME := libizkey.so.$(firstword $(subst ., ,$(VERSION)))

# Both libraries hold the single file, as plain machine code that any compiler can link.
$(BUILD)/libizkey.o: $(BUILD)/single-file/izkey.c
	@$(CC) -std=c99 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fno-lto -fPIC $(if $(APPLE),,-fno-semantic-interposition) -c $< -o $@

$(BUILD)/libizkey.so.$(VERSION): $(BUILD)/libizkey.o cmodel/library/libizkey.map
	@$(CC) $(CFLAGS) $(LDFLAGS) $(call shared_library,$(SONAME)) $(if $(APPLE),,-Wl$(comma)--version-script=$(lastword $^)) $< -o $@

$(BUILD)/libizkey.a: $(BUILD)/libizkey.o
	@rm -f $@
	@$(AR) rcs $@ $<

INSTALL_SH = mk/install.sh $@ $(BUILD) $(VERSION) \
	$(call text,DESTDIR) $(call text,PREFIX) $(call text,LIBDIR)

.PHONY: install uninstall dist
install: ## the program, the library, the man page and the RTL [PREFIX=dir] [DESTDIR=dir]
	@$(call need,$(TOOLS_NEEDS) binutils)
	@$(PARALLEL_MAKE) -s $(addprefix $(BUILD)/,izkey single-file/izkey.c single-file/izkey.h libizkey.a libizkey.so.$(VERSION))
	@$(INSTALL_SH)

uninstall: ## remove what install put there [PREFIX=dir] [DESTDIR=dir]
	@$(INSTALL_SH)

# Only listed files go in, never a key file that is lying about. A tarball carries its own list.
dist: ## a source tarball, build/izkey-VERSION.tar.gz
	@mkdir -p $(BUILD)
	@if [ -e .git ]; then $(call need,git) && git ls-files; else cat MANIFEST; fi >$(BUILD)/MANIFEST
	@tar -czf $(BUILD)/izkey-$(VERSION).tar.gz --owner=0 --group=0 --numeric-owner \
		--transform='s,^,izkey-$(VERSION)/,S' -T $(BUILD)/MANIFEST -C $(BUILD) MANIFEST
	@echo $(BUILD)/izkey-$(VERSION).tar.gz
