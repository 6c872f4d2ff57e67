#!/usr/bin/env bash
# Runs the recipes as they stand in docs/scaling.md, and compares the joined shards with one run.
#
#   tests/cluster.sh PATH_TO_DPART parallel   needs GNU parallel
#   tests/cluster.sh PATH_TO_DPART slurm      needs root, slurmctld, slurmd, slurm-client and munge
set -euo pipefail
dpart=$(realpath "${1:?the path to dpart}")
scheduler=${2:?parallel or slurm}
page=$(realpath "$(dirname "$0")/../docs/scaling.md")
scratch=$(mktemp -d)
daemons=()
clean_up() {
    if ((${#daemons[@]})); then
        kill "${daemons[@]}" || true
        wait
    fi
    rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

# The recipes find this dpart. While the file `faulty` exists, its shard 2 dies halfway.
mkdir bin
cat >bin/dpart <<SCRIPT
#!/bin/sh
echo "\$*" >>"$scratch/calls"
case "\$*" in *"--shard 2/"*) [ -e "$scratch/faulty" ] && { "$dpart" "\$@" --limit 5; exit 1; } ;; esac
exec "$dpart" "\$@"
SCRIPT
chmod +x bin/dpart
export PATH=$scratch/bin:$PATH

# Prints the fenced block that follows the comment `<!-- recipe: NAME -->`.
recipe() {
    sed -n "/<!-- recipe: $1 -->/,/^\`\`\`\$/p" "$page" | sed '1,2d;$d' | grep .
}

follow() {
    recipe "$1" >"$1.sh"
    bash -euo pipefail "$1.sh"
}

# Follows a recipe with a faulty shard, then the one that must rerun just that shard.
fail_and_rerun() {
    touch faulty
    if follow "$1"; then
        echo "$1 hid a failed shard" >&2
        exit 1
    fi
    rm faulty calls
    follow "$2"
    [[ $(wc -l <calls) -eq 1 ]]
    assert_whole "$1, $2"
}

assert_whole() {
    follow join | cmp - <("$dpart" -n 13 -d 2)
    rm part-*.gz
    echo "$1: ok"
}

start_slurm() {
    mkdir -m 755 munge state spool
    chmod 755 "$scratch"
    (umask 077 && head -c 128 /dev/urandom >munge/key)
    munged --foreground --socket "$scratch/munge/socket" --key-file "$scratch/munge/key" \
        --pid-file "$scratch/munge/pid" --seed-file "$scratch/munge/seed" 2>munge/log &
    daemons+=($!)
    export SLURM_CONF=$scratch/slurm.conf
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$scratch/munge/socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=local NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=local Default=YES
CONF
    await test -S munge/socket
    slurmctld -D >slurmctld.log 2>&1 &
    daemons+=($!)
    slurmd -D -N local >slurmd.log 2>&1 &
    daemons+=($!)
    await sh -c 'sinfo --noheader --format %T | grep -qx idle'
}

await() {
    for _ in {1..60}; do
        "$@" 2>/dev/null && return
        sleep 1
    done
    tail ./*.log munge/log >&2
    echo "gave up waiting for: $*" >&2
    exit 1
}

case $scheduler in
parallel)
    export PARALLEL_HOME=$scratch
    fail_and_rerun parallel parallel-rerun
    # To parallel, the login `:` is this computer, without ssh.
    HOSTS=: follow parallel-ssh
    assert_whole parallel-ssh
    ;;
slurm)
    start_slurm
    recipe slurm-script >shards.sbatch
    fail_and_rerun slurm slurm-rerun
    ;;
*)
    echo "no recipe for $scheduler" >&2
    exit 2
    ;;
esac
