# A setting is plain text, whether it is an argument or comes from the environment. Make expands
# nothing in it but a leading ~, so `make flash KEY='my $key'` runs nothing by accident. Other
# variables, such as CC and CFLAGS, follow Make's usual rules.
SETTINGS := AT BACKUPS BOARD CAPTURES CHIP DENSITY DESTDIR ICEPACK INSTALL INVERT JOBS KEY LIBDIR MINUTES \
	NEXTPNR PREFIX SCRIPT SECONDS SEED SWEEP T V WIPE YOSYS
BUILD := build

# This must come before the first $(shell), at which make 4.4 expands every exported variable.
GIVEN := BUILD $(foreach name,$(SETTINGS),$(if $(filter undefined,$(origin $(name))),,$(name)))
$(foreach name,$(GIVEN),$(eval override $(name) := $$(value $(name))))
export $(filter-out BUILD,$(GIVEN))

define newline


endef
space := $() $()
tab := $()	$()
comma := ,

# $(call text,NAME): the setting as one shell word. A script can also read it from its environment.
text = '$(subst ','\'',$($(1)))'

$(foreach name,$(GIVEN),$(if $(findstring $(newline),$($(name))),$(error $(name) has a line break in it)))
$(foreach name,$(GIVEN),$(if $(filter ~%,$(firstword $($(name)))),\
	$(eval override $(name) := $$(shell mk/with_home.sh $$(call text,$(name))))))

# Make repeats its arguments to every make below it, and another project's makefile would expand them.
# So the settings are taken out of that list, and go down in the environment alone. In the list, a
# backslash escapes each blank within a value, and those must be hidden from filter-out.
hide_blanks = $(subst \$(tab),\t,$(subst \$(space),\s,$(subst \\,\b,$(1))))
show_blanks = $(subst \b,\\,$(subst \s,\$(space),$(subst \t,\$(tab),$(1))))
override MAKEOVERRIDES := $(call show_blanks,$(filter-out $(addsuffix =%,$(SETTINGS)),$(call hide_blanks,$(MAKEOVERRIDES))))

# $(call require,NAME,CHARACTERS AS TR TAKES THEM,WHAT THAT IS) is for the few that stand unquoted in rules.
require = $(if $(and $($(1)),$(filter 0,$(shell printf %s $(call text,$(1)) | LC_ALL=C tr -d '$(2)' | wc -c))),,$\
	$(error $(1) must be $(3), not '$($(1))'))
