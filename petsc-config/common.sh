# shellcheck shell=bash
# Shared by the set-up scripts. They talk on standard error, so that standard output carries only their result.

# What is downloaded or built lives outside the source tree, and all checkouts share it.
cache=${BVP4_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bvp4}

say() {
  echo "bvp4: $*" >&2
}

fail() {
  say "$@"
  exit 1
}

# install_packages PACKAGE...: installs those of the Debian packages that are missing, and says so first.
install_packages() {
  local package missing=() as_root=()
  command -v apt-get >/dev/null || fail "this system has no apt-get. Install the equivalents of: $*; see docs/install.md."
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if [[ $(id -u) != 0 ]]; then
    command -v sudo >/dev/null || fail "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get -qq update >&2 || say "apt-get update failed; trying with the package lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=600 --no-install-recommends \
    install "${missing[@]}" >&2 || fail "could not install the packages. As root, run: apt-get install ${missing[*]}"
}

# install_commands COMMAND[=PACKAGE]...: installs the package of each command that is not on the PATH.
install_commands() {
  local entry missing=()
  for entry; do
    command -v "${entry%=*}" >/dev/null || missing+=("${entry#*=}")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# make_venv FOLDER REQUIREMENT...: makes a Python environment that holds those packages.
make_venv() {
  install_commands python3
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  python3 -m venv "$1"
  "$1/bin/python" -m pip install --quiet "${@:2}" >&2
}

# cached NAME RECIPE COMMAND...: prints the folder of the cache that `COMMAND... FOLDER` has filled, running it if need be.
# RECIPE is any text that settles the contents. The folder counts only once it is stamped, so an interrupted build starts
# afresh, and a second process waits for the first. Call it outside `$(...)` or with inherit_errexit on.
cached() {
  local folder
  folder=$cache/$1-$(sha256sum <<<"$2" | cut -c1-8)
  if [[ ! -e $folder/complete ]]; then
    mkdir -p "$cache"
    (
      flock --nonblock 9 || { say "waiting for another build of $folder" && flock 9; }
      if [[ ! -e $folder/complete ]]; then
        rm -rf "$folder"
        "${@:3}" "$folder" >&2
        touch "$folder/complete"
      fi
    ) 9>"$folder.lock"
  fi
  echo "$folder"
}

# conda_tool: prints a program that makes conda environments, or fails.
conda_tool() {
  command -v micromamba || command -v mamba || command -v conda
}
