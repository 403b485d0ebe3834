# shellcheck shell=bash
# Fetches Debian's files into a folder, and leaves the machine's own packages and lists alone.

# Usage: apt_in FOLDER APT_GET_ARGUMENT...; ARCHITECTURE may name another than this machine's.
apt_in() {
  local folder=$PWD/$1 architecture=${ARCHITECTURE:-$(dpkg --print-architecture)}
  shift
  local options=(-qq -o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::Cache=$folder"
    -o "Dir::State::Lists=$folder/lists" -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)"
    -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture")
  mkdir -p "$folder/lists/partial"
  printf "%s $(debian_mirror) bookworm main\n" deb deb-src >"$folder/sources.list"
  (cd "$folder" && apt-get "${options[@]}" update && apt-get "${options[@]}" "$@") >&2
}

# The one that this machine's apt uses.
debian_mirror() {
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' 'Component: main' | sed -n '1s,/$,,p'
}
