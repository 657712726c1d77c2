  for numbump in {{local}} numbump ''; do
    if command -v "$numbump" >/dev/null 2>&1; then break; fi
  done
  [ -n "$numbump" ] || numbump=$(git config numbump.path) || numbump=numbump
