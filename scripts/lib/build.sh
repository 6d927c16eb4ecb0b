# Finds or installs PostgreSQL, and builds the extension and the command for it under build/.
# shellcheck shell=bash

# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "${BASH_SOURCE[0]}")/common.sh"

oldest_major=15

major_of() {
  "$1" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'
}

# Is this the pg_config of a recent enough server that can build extensions?
is_usable() {
  "$1" --version &>/dev/null &&
    (($(major_of "$1") >= oldest_major)) &&
    [[ -x $("$1" --bindir)/postgres && -f $("$1" --includedir-server)/postgres.h ]]
}

# The newest server that is installed from a package, or else the distribution's default.
debian_major() {
  local servers=(/usr/lib/postgresql/*/bin/postgres)
  if ((${#servers[@]})); then
    printf '%s\n' "${servers[@]}" | cut -d/ -f5 | sort -n | tail -1
  else
    apt-cache depends postgresql | sed -n 's/^ *Depends: postgresql-\([0-9]*\)$/\1/p'
  fi
}

install_postgresql() {
  local major
  command -v apt-get >/dev/null ||
    die "found no PostgreSQL $oldest_major or later with server headers; set PG_CONFIG"
  apt_update
  major=$(debian_major)
  if ((${major:-0} >= oldest_major)); then
    need_packages "postgresql-$major" "postgresql-server-dev-$major"
    PG_CONFIG=/usr/lib/postgresql/$major/bin/pg_config
  else
    PG_CONFIG=$("$root/scripts/fetch-postgresql" 18)
  fi
}

# Sets PG_CONFIG, and build: a folder for each installation and set of flags.
find_postgresql() {
  if [[ -n ${PG_CONFIG-} ]]; then
    is_usable "$PG_CONFIG" ||
      die "$PG_CONFIG does not belong to PostgreSQL $oldest_major or later with server headers"
  elif is_usable pg_config; then
    PG_CONFIG=pg_config
  else
    install_postgresql
  fi
  export PG_CONFIG
  PG_CONFIG=$("$PG_CONFIG" --bindir)/pg_config
  build=$root/build/pg$(major_of "$PG_CONFIG")-$(
    { "$PG_CONFIG" && echo "${PGBATIS_CFLAGS-}${XML2_CONFIG-}"; } | sha256sum | cut -c1-6
  )
}

# Runs make in the build folder. The relative path lets the checkout's own path have spaces.
# In a copy of the installation, the command finds the libpq of that copy.
run_make() {
  mkdir -p "$build"
  flock "$build" make -s -C "$build" -f ../../Makefile -j"$(nproc)" \
    PG_CONFIG="$PG_CONFIG" COPT="${PGBATIS_CFLAGS-}" \
    LDFLAGS_EX="-Wl,-rpath,'\$\$ORIGIN/../lib'" "$@"
}

build_extension() {
  need_packages gcc libc6-dev make libxml2-dev libpq-dev libyaml-dev
  find_postgresql
  run_make all pgbatis >&2 || die "the build failed"
}
