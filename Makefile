# Builds in place, or in another folder with: make -f /path/to/Makefile
top := $(dir $(firstword $(MAKEFILE_LIST)))

PG_CONFIG ?= pg_config
XML2_CONFIG ?= xml2-config

EXTENSION = pgbatis
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(top)pgbatis.control)

MODULE_big = pgbatis
OBJS := $(patsubst $(top)%.c,%.o,$(sort $(wildcard $(top)src/*.c $(top)src/*/*.c)))
DATA := $(patsubst $(top)%,%,$(wildcard $(top)src/sql/pgbatis--*.sql))
TESTS := $(basename $(notdir $(sort $(wildcard $(top)sql/*.sql))))

# Our symbols stay private, so they cannot collide with another library's.
PG_CPPFLAGS = -I$(top)src $(shell $(XML2_CONFIG) --cflags) \
	'-DPGDLLEXPORT=__attribute__((visibility("default")))'
PG_CFLAGS = -fvisibility=hidden -MMD -MP
SHLIB_LINK = $(shell $(XML2_CONFIG) --libs) -lm
EXTRA_CLEAN = $(OBJS:.o=.d) results regression.diffs regression.out

# Nothing here is small enough for the JIT to inline.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# PostgreSQL 18 passes this flag on if it was built with gcc 14, and an older gcc refuses it.
ifneq ($(shell $(CC) -Wmissing-variable-declarations -E -x c /dev/null >/dev/null 2>&1; echo $$?),0)
override CFLAGS := $(filter-out -Wmissing-variable-declarations,$(CFLAGS))
endif

# Look only for sources in the checkout: it may hold objects built for another server.
VPATH =
vpath %.c $(top)
vpath %.control $(top)
vpath %.sql $(top)

$(OBJS): | object-folders
.PHONY: object-folders
object-folders:
	@mkdir -p $(sort $(dir $(OBJS)))

# Rebuild after a change to a header or to the flags, and relink when a source file is removed.
-include $(OBJS:.o=.d)
$(OBJS): $(top)Makefile
$(shlib): $(addprefix $(top),$(sort $(dir $(OBJS))))

include $(top)cli/command.mk

# The last commit, as PGXN wants it.
.PHONY: dist
dist:
	git -C $(top) archive --prefix=pgbatis-$(EXTVERSION)/ -o '$(CURDIR)/pgbatis-$(EXTVERSION).zip' HEAD

# For clang-tidy.
.PHONY: print-cppflags
print-cppflags:
	@printf '%s\n' $(CPPFLAGS)

# Each test starts from an empty database, so each has its own run of pg_regress.
installcheck: regress
.PHONY: regress
regress:
	cd $(top) && for test in $(TESTS); do \
		$(top_builddir)/src/test/regress/pg_regress --bindir='$(bindir)' --outputdir='$(CURDIR)' \
			--dbname=contrib_regression --encoding=UTF8 --no-locale --load-extension=pgbatis \
			$$test || exit; \
	done
