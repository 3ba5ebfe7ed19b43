#!/bin/sh
# Runs Redis on loopback, with nothing on disk, until it is stopped.
# usage: sh serve.sh PORT
set -eu
port=${1:?name a port}

# It would load a dump that lies in its folder.
folder=$(mktemp -d)
trap 'kill "$server" 2>/dev/null && wait "$server"; rm -r "$folder"' EXIT
trap exit INT TERM

redis-server --bind 127.0.0.1 --port "$port" --dir "$folder" --save '' --loglevel warning &
server=$!
wait "$server"
