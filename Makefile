# Builds in place, or in another folder with: make -f /path/to/Makefile
top := $(dir $(firstword $(MAKEFILE_LIST)))

PG_CONFIG ?= pg_config
XML2_CONFIG ?= xml2-config

EXTENSION = pgbatis
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(top)pgbatis.control)

MODULE_big = pgbatis
OBJS := $(patsubst $(top)%.c,%.o,$(sort $(wildcard $(top)src/*.c $(top)src/*/*.c)))
DATA := $(patsubst $(top)%,%,$(wildcard $(top)src/sql/pgbatis--*.sql))
REGRESS := $(basename $(notdir $(sort $(wildcard $(top)sql/*.sql))))

# Our symbols stay private, so they cannot collide with another library's.
PG_CPPFLAGS = -I$(top)src $(shell $(XML2_CONFIG) --cflags) \
	'-DPGDLLEXPORT=__attribute__((visibility("default")))'
PG_CFLAGS = -fvisibility=hidden -MMD -MP
SHLIB_LINK = $(shell $(XML2_CONFIG) --libs) -lm
EXTRA_CLEAN = $(OBJS:.o=.d)

# Nothing here is small enough for the JIT to inline.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): | object-folders
.PHONY: object-folders
object-folders:
	@mkdir -p $(sort $(dir $(OBJS)))

-include $(OBJS:.o=.d)
