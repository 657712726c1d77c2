  if grep -qs '\["numbump",' {{maps}}; then
    # Yarn's Plug'n'Play keeps numbump in an archive.
    numbump_in_pnp() { node -r {{pnp}} -e {{code}} numbump "$@"; }
    numbump=numbump_in_pnp
  fi
