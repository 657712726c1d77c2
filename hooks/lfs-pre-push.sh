# git-lfs cannot install its own pre-push over this file, and without it a push uploads no LFS content.
uses_lfs() {
  lfs_folder=$(git rev-parse --git-common-dir)/lfs
  if command -v git-lfs >/dev/null 2>&1; then
    [ -d "$lfs_folder" ] || grep -qs filter=lfs .gitattributes
  else
    # git-lfs has been used here and is missing now, so the push must fail.
    [ -d "$lfs_folder" ] && grep -qs filter=lfs .gitattributes
  fi
}
if uses_lfs && lfs_refs=$(cat) && [ -n "$lfs_refs" ]; then
  printf '%s\n' "$lfs_refs" | git lfs pre-push "$@" || exit $?
  # The rest of this hook reads the same list of refs.
  exec <<REFS
$lfs_refs
REFS
fi
