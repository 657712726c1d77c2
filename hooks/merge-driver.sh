# numbump's merge driver, format 2. numbump settles the numbers, if it can, and git merges the rest.
# In a rebase, one start of numbump prepares the results for the next commits too.
export NUMBUMP_PREPARED="${GIT_DIR-.git}"/rebase-merge/numbump/%P
if [ -d "$NUMBUMP_PREPARED" ]; then
  set -- $(git hash-object --no-filters %O %A %B)
  if mv -f "$NUMBUMP_PREPARED/$1-$2-$3" %A 2>/dev/null; then exit 0; fi
fi
{{find}}
export NUMBUMP_MARKER_SIZE=%L
if command -v "$numbump" >/dev/null 2>&1; then
  "$numbump" merge-driver{{arguments}} -- %O %A %B %P
  [ $? != 3 ] || exit 1 # numbump has written a conflict
fi
if cmp -s %A %B; then exit 0; fi
theirs=$(env | sed -n 's/^GITHEAD_[0-9a-f]*=//p' | tail -n 1)
git merge-file --marker-size=%L -L HEAD -L base -L "${theirs:-theirs}" %A %O %B || exit 1
