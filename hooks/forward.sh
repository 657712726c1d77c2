#!/bin/sh
# Written by numbump: runs the hook of this name in the folder that core.hooksPath named before.
if [ -x {{hook}} ]; then exec {{hook}} "$@"; fi
