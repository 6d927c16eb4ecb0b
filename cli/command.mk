# The pgbatis command, for the Makefile above.  It needs libpq, libyaml and PostgreSQL's static
# frontend libraries.  The extension needs none of them, so without them only it is built.

# Where the command goes; nowhere if empty. Debian's and Red Hat's bindir is not on the PATH.
COMMAND_DIR ?= $(if $(filter /usr/lib/postgresql/% /usr/pgsql-%,$(bindir)),/usr/local/bin,$(bindir))

YAML_CFLAGS ?= $(shell pkg-config --cflags yaml-0.1 2>/dev/null)
YAML_LIBS ?= $(shell pkg-config --libs yaml-0.1 2>/dev/null || echo -lyaml)

command_objects := $(patsubst $(top)%.c,%.o,$(sort $(wildcard $(top)cli/*.c $(top)cli/*/*.c)))
command_cppflags := -I$(top)cli $(filter-out $(PG_CPPFLAGS),$(CPPFLAGS)) -I$(includedir) \
	$(YAML_CFLAGS) '-DPGBATIS_VERSION="$(EXTVERSION)"'
command_libraries := -L$(pkglibdir) -L$(libdir) -lpgcommon -lpgport -lpq $(YAML_LIBS) -lm

# $(call command_links,FLAGS) is "yes" if a program with those headers and libraries links.
command_links = $(shell echo 'int main(void) { return 0; }' | \
	$(CC) $(command_cppflags) -include libpq-fe.h -include yaml.h -x c - -x none -u hash_bytes \
		$(command_libraries) $(LDFLAGS) $(1) -o /dev/null 2>/dev/null && echo yes)

# The static libraries may come from a compiler that makes no position-independent code by default.
command_can_build := $(call command_links,)
ifeq ($(command_can_build),)
command_can_build := $(call command_links,-no-pie)
command_libraries += $(if $(command_can_build),-no-pie)
endif

$(command_objects): %.o: %.c $(top)cli/command.mk $(top)pgbatis.control
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(command_cppflags) -c -o $@ $<
-include $(command_objects:.o=.d)

# The folders are there to relink when a source file is removed.
pgbatis: $(command_objects) $(addprefix $(top),$(sort $(dir $(command_objects))))
	$(CC) $(CFLAGS) $(command_objects) $(command_libraries) $(LDFLAGS) $(LDFLAGS_EX) -o $@

.PHONY: install-command uninstall-command clean-command skip-command print-command-cppflags
ifneq ($(COMMAND_DIR),)
all: $(if $(command_can_build),pgbatis,skip-command)
install: $(if $(command_can_build),install-command)
uninstall: uninstall-command
endif
clean: clean-command

skip-command:
	@echo 'The pgbatis command is left out: it needs the development files of libpq and libyaml, and libpgcommon.a.'
install-command: pgbatis
	$(MKDIR_P) '$(DESTDIR)$(COMMAND_DIR)'
	$(INSTALL_PROGRAM) $< '$(DESTDIR)$(COMMAND_DIR)/'
uninstall-command:
	rm -f '$(DESTDIR)$(COMMAND_DIR)/pgbatis'
clean-command:
	rm -f pgbatis $(command_objects) $(command_objects:.o=.d)

# For clang-tidy.
print-command-cppflags:
	@printf '%s\n' $(command_cppflags)
