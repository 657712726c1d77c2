# git-lfs cannot install its own {{hook}} over this file.
if [ -d .git/lfs ] || { [ ! -d .git ] && [ -d "$(git rev-parse --git-common-dir)/lfs" ]; }; then
  if command -v git-lfs >/dev/null 2>&1; then git lfs {{hook}} "$@" || :; fi
fi
