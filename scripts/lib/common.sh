# What every script needs: the checkout, messages, and the packages that are missing.
# shellcheck shell=bash

set -euo pipefail
shopt -s nullglob

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/pgbatis
export PGBATIS_ROOT=$root PGBATIS_CACHE=$cache

say() {
  printf '%s\n' "$*" >&2
}

die() {
  say "${0##*/}: $*"
  exit 2
}

# Prints the comment that opens the running script.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    say "$output"
    return 1
  }
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

apt_update() {
  [[ -n ${apt_updated-} ]] || as_root apt-get -qq update >&2
  apt_updated=1
}

# Installs those of the Debian packages that are missing. Elsewhere that is left to the user.
need_packages() {
  local package missing=()
  command -v dpkg-query >/dev/null || return 0
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "Installing ${missing[*]}"
  apt_update
  # Unless told not to, a server package creates a cluster and starts it.
  # shellcheck disable=SC2016
  quietly as_root bash -ec '
    setting=/etc/postgresql-common/createcluster.d/pgbatis-$$.conf
    if [[ " $* " == *" postgresql-"* ]]; then
      trap "rm -f $setting" EXIT
      mkdir -p "${setting%/*}"
      echo "create_main_cluster = false" >"$setting"
    fi
    DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 \
      apt-get -y -o DPkg::Lock::Timeout=300 --no-install-recommends install "$@"
  ' - "${missing[@]}" || die "could not install ${missing[*]}"
}

# need_pypi PACKAGE==VERSION...: puts on the PATH a cached Python environment that has them.
need_pypi() {
  local environment
  environment=$cache/python-$(sha256sum <<<"$*" | cut -c1-12)
  if [[ ! -f $environment/complete ]]; then
    say "Installing $*"
    need_packages python3-venv
    quietly python3 -m venv --clear "$environment"
    quietly "$environment/bin/pip" install "$@"
    touch "$environment/complete"
  fi
  PATH=$environment/bin:$PATH
}

# need_npm PACKAGE@VERSION...: puts them on the PATH and the NODE_PATH, from the cache.
need_npm() {
  local prefix
  prefix=$cache/node-$(sha256sum <<<"$*" | cut -c1-12)
  command -v npm >/dev/null || need_packages nodejs npm
  if [[ ! -f $prefix/complete ]]; then
    say "Installing $*"
    quietly npm install --prefix "$prefix" --ignore-scripts --no-audit --no-fund "$@"
    touch "$prefix/complete"
  fi
  export PATH=$prefix/node_modules/.bin:$PATH NODE_PATH=$prefix/node_modules
}
