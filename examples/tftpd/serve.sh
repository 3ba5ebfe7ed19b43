#!/bin/sh
# Serves a file of three blocks with tftpd-hpa on loopback, until it is stopped.
# usage: sudo sh serve.sh PORT SECONDS    (how long the server waits for an ACK before it gives up)
set -eu
PATH=$PATH:/usr/sbin
port=${1:?name a port} seconds=${2:?say after how many seconds the server gives up}
[ "$(id -u)" = 0 ] || { echo "tftpd-hpa must start as root; use sudo" >&2; exit 2; }

folder=$(mktemp -d)
trap 'kill "$server" 2>/dev/null; rm -r "$folder"' EXIT
trap exit INT TERM
head -c 1300 /dev/zero >"$folder/file"
chmod -R a+rX "$folder"

# It sends a block six times and doubles its patience each time: 63 times the first wait in all.
in.tftpd --foreground --address "127.0.0.1:$port" --retransmit $((seconds * 1000000 / 63)) --secure "$folder" &
server=$!
wait "$server"
