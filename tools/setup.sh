#!/bin/sh
# Installs the Debian packages that the build lacks. With `lint`, those of the development checks.
set -eu

swipl=${SWIPL:-swipl}
missing=

has() { command -v "$1" >/dev/null 2>&1; }
has_header() { echo "#include <$1>" | ${CC:-cc} -E - >/dev/null 2>&1; }
has_prolog() { "$swipl" -g 'exists_source(library(plunit)), exists_source(library(archive))' \
  -t halt >/dev/null 2>&1; }
need() {
  package=$1
  shift
  "$@" || missing="$missing $package"
}

need swi-prolog-nox has_prolog
need gcc has "${CC:-cc}"
need libc6-dev has_header stdio.h
[ "${NONTERM_PPL:-}" = no ] || need libppl-dev has_header ppl_c.h
if [ "${1:-}" = lint ]; then
  need clang-format has clang-format
  need clang-tidy has clang-tidy
  need git has git
fi
[ -n "$missing" ] || exit 0

if ! has apt-get; then
  echo "Please install your system's equivalent of these Debian packages:$missing" >&2
  exit 1
elif [ "$(id -u)" -eq 0 ]; then
  as_root=
elif has sudo; then
  as_root=sudo
else
  echo "Please run as root: apt-get install$missing" >&2
  exit 1
fi

echo "Installing$missing"
$as_root apt-get -qq update || echo "Could not refresh every package list; trying anyway." >&2
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends install $missing
