#!/bin/sh
# Runs BIRD on loopback until it is stopped. It dials nobody, and leaves the kernel's routes alone.
# usage: sh serve.sh PORT SOCKET HOLD KEEPALIVE    (where to put its control socket, and two times in seconds)
set -eu
PATH=$PATH:/usr/sbin
port=${1:?name a port} socket=${2:?name a path for the control socket}
hold=${3:?give the hold time} keepalive=${4:?give the keepalive time}

folder=$(mktemp -d)
trap 'kill "$server" 2>/dev/null && wait "$server"; rm -r "$folder"' EXIT
trap exit INT TERM
cat >"$folder/bird.conf" <<END
router id 127.0.0.1;
log stderr { error, fatal, bug };
template bgp bench {
    strict bind;
    passive;
    multihop;
    hold time $hold;
    keepalive time $keepalive;
    error wait time 0, 0;
    ipv4 { import none; export none; };
}
END
# A session for each job of `tfsmc run`. Each has its own listener, since BIRD queues only eight connections.
for job in $(seq 64); do
    echo "protocol bgp job$job from bench {
        local 127.0.1.$job port $port as 64512;
        neighbor 127.0.2.$job as 64513;
    }"
done >>"$folder/bird.conf"

bird -f -c "$folder/bird.conf" -s "$socket" &
server=$!
wait "$server"
