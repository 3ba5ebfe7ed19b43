#!/bin/sh
# Runs Mosquitto on loopback, with nothing on disk, until it is stopped.
# usage: sh serve.sh PORT
set -eu
PATH=$PATH:/usr/sbin
port=${1:?name a port}

folder=$(mktemp -d)
trap 'kill "$server" 2>/dev/null && wait "$server"; rm -r "$folder"' EXIT
trap exit INT TERM
cat >"$folder/mosquitto.conf" <<END
listener $port 127.0.0.1
allow_anonymous true
set_tcp_nodelay true
log_type error
END

mosquitto -c "$folder/mosquitto.conf" &
server=$!
wait "$server"
