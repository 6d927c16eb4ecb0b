# A throwaway PostgreSQL server that has the extension.
#
# PostgreSQL finds its files relative to its executable. So we copy the installation into a
# temporary folder, install the extension into the copy, and leave the system's folders alone.
# The server reads nothing outside that folder, so root can run it as another user.
# shellcheck shell=bash

# shellcheck source=scripts/lib/build.sh
. "$(dirname -- "${BASH_SOURCE[0]}")/build.sh"

server_user=nobody
temporary=${TMPDIR:-/tmp}

# Runs a command as the user who owns the server, in that user's folder.
as_server_user() (
  cd "$run"
  export HOME=$run TMPDIR=$run
  if [[ -f $work/start-asan.so ]]; then
    # The server is not linked with the sanitizer, and leaves its memory to the system at exit.
    LD_PRELOAD="$(gcc -print-file-name=libasan.so) $work/start-asan.so"
    export LD_PRELOAD ASAN_OPTIONS=${ASAN_OPTIONS-detect_leaks=0:detect_stack_use_after_return=0:abort_on_error=1}
  fi
  export UBSAN_OPTIONS=${UBSAN_OPTIONS-halt_on_error=1:abort_on_error=1:print_stacktrace=1}
  if ((EUID == 0)); then
    exec setpriv --reuid="$server_user" --regid="$(id -g "$server_user")" --clear-groups "$@"
  fi
  exec "$@"
)

give_to_server_user() {
  ((EUID != 0)) || chown -R "$server_user:" "$@"
}

# Stops every server under the temporary folder, those of an interrupted TAP test too.
remove_installation() {
  local pid_file
  trap '' INT TERM HUP PIPE
  while IFS= read -r -d '' pid_file; do
    as_server_user pg_ctl stop -m immediate -D "${pid_file%/*}" &>/dev/null || true
  done < <(find "$run" -name postmaster.pid -print0 2>/dev/null)
  rm -rf "$work"
}

copy_installation() {
  local bindir folders bundled
  bindir=$("$PG_CONFIG" --bindir)
  mapfile -t folders < <("$PG_CONFIG" --bindir --pkglibdir --sharedir)
  # A server from a Python wheel keeps its libpq beside the package, and the command's in lib.
  for bundled in "$bindir"/../../../*.libs "$bindir"/../lib/libpq.so.?; do
    folders+=("$(realpath -s "$bundled")")
  done
  mkdir "$work/install"
  tar -C / -c --dereference --ignore-failed-read --warning=no-file-removed \
    --exclude=bitcode --exclude=man --exclude='*.a' --exclude='pgbatis[.-]*' "${folders[@]#/}" |
    tar -C "$work/install" -x --no-same-owner
  run_make install DESTDIR="$work/install" COMMAND_DIR="$bindir"
  if [[ ${PGBATIS_CFLAGS-} == *-fsanitize=*address* ]]; then
    # This empty library starts ASan first. Started from within gettext, it deadlocks the server.
    gcc -shared -fPIC -fsanitize=address -Wl,-z,initfirst -x c /dev/null -o "$work/start-asan.so"
    # The command leaves its memory to the system at exit, as the server does.
    export LSAN_OPTIONS=${LSAN_OPTIONS-detect_leaks=0}
  fi
  chmod -R a+rX "$work"
  PATH=$work/install$bindir:$PATH
}

# Builds the extension and makes the private installation, which lasts until the script ends.
# Sets work, its folder, and run, the part of it that belongs to the server's user.
make_installation() {
  local variable
  build_extension
  # Nothing in the caller's environment may lead a client to another server.
  for variable in "${!PG@}"; do
    [[ $variable == PG_* || $variable == PGBATIS_* ]] || unset "$variable"
  done
  work=$(mktemp -d "$temporary/pgbatis.XXXXXX")
  run=$work/run
  trap remove_installation EXIT
  copy_installation
  mkdir -m 700 "$run"
  give_to_server_user "$run"
}

make_cluster() {
  quietly as_server_user initdb -D "$run/data" -U postgres -A trust -E UTF8 --no-locale --no-sync
  cat >>"$run/data/postgresql.conf" <<CONF
unix_socket_directories = '$run'
fsync = off
max_prepared_transactions = 10
timezone = 'UTC'
CONF
}

# A port on the loopback interface where nothing listens now.
free_port() {
  python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

# start_server [--preload] [--tcp] [NAME=VALUE...]
# Starts the server, or restarts it if it has other settings, and points PG* at it.
start_server() {
  local option port=5432 settings=("listen_addresses = ''")
  [[ ${running_with-none} != "$*" ]] || return 0
  if [[ -d $run/data ]]; then stop_server; else make_cluster; fi
  for option; do
    case $option in
      --preload) settings+=("shared_preload_libraries = 'pgbatis'") ;;
      --tcp)
        need_packages python3
        port=${PGBATIS_PORT:-$(free_port)}
        settings+=("listen_addresses = '127.0.0.1'")
        ;;
      *) settings+=("${option%%=*} = '${option#*=}'") ;;
    esac
  done
  printf '%s\n' "port = $port" "${settings[@]}" >"$run/data/postgresql.auto.conf"
  export PGHOST=$run PGPORT=$port PGUSER=postgres PGDATABASE=postgres
  export PGBATIS_SERVER_LOG=$run/server.log
  quietly as_server_user pg_ctl start -D "$run/data" -l "$PGBATIS_SERVER_LOG" </dev/null || {
    tail "$PGBATIS_SERVER_LOG" >&2
    die "the server did not start"
  }
  running_with=$*
}

stop_server() {
  [[ ! -f $run/data/postmaster.pid ]] || quietly as_server_user pg_ctl stop -m fast -D "$run/data"
  unset running_with
}

# Prints the lines of the server's log that tell of a crash; fails if there are none.
server_crashes() {
  grep -s -A1 -E 'was terminated by signal|^TRAP:|PANIC:|Sanitizer:|: runtime error:' \
    "$run/server.log"
}
