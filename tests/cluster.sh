#!/usr/bin/env bash
# Runs the recipes as they stand in docs/partitions/scaling.md, and compares the joined shards with one run.
#
#   tests/cluster.sh PATH_TO_DPART parallel   needs GNU parallel
#   tests/cluster.sh PATH_TO_DPART slurm      needs root, slurmctld, slurmd, slurm-client and munge
set -euo pipefail
dpart=$(realpath "${1:?the path to dpart}")
scheduler=${2:?parallel or slurm}
page=$(realpath "$(dirname "$0")/../docs/partitions/scaling.md")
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

# The recipes find this dpart and this gzip. The file `fault` says what goes wrong in shard 2.
mkdir bin
cat >bin/dpart <<SCRIPT
#!/bin/sh
case "\$*" in *--count) exec "$dpart" "\$@" ;; esac
echo "\$*" >>"$scratch/calls"
case "\$(cat "$scratch/fault") \$*" in
dpart*"--shard 2/"*) "$dpart" "\$@" --limit 5; exit 1 ;;
interrupt*"--shard 2/"*) "$dpart" "\$@" --limit 5; touch "$scratch/stalled"; exec sleep 100 ;;
esac
exec "$dpart" "\$@"
SCRIPT
cat >bin/gzip <<SCRIPT
#!/bin/sh
case "\$(cat "$scratch/fault") \$(readlink /proc/\$\$/fd/1)" in
consumer*/part-2.*) sed -n 1,5p | "$(command -v gzip)"; exit 1 ;;
esac
exec "$(command -v gzip)" "\$@"
SCRIPT
chmod +x bin/*
touch fault
export PATH=$scratch/bin:$PATH

# Prints the fenced block that follows the comment `<!-- recipe: NAME -->`.
recipe() {
    sed -n "/<!-- recipe: $1 -->/,/^\`\`\`\$/p" "$page" | sed '1,2d;$d' | grep .
}

# Without options, as in the shell that a user would paste it into.
follow() {
    recipe "$1" >"$1.sh"
    bash "$1.sh"
}

fail() {
    echo "$*" >&2
    exit 1
}

# Follows a recipe with a fault in shard 2, and then again, which must run just that shard.
fail_and_rerun() {
    echo "$2" >fault
    if follow "$1"; then
        fail "$1 hid the failure of a $2"
    fi
    rerun "$1" "$2"
    [[ $(wc -l <calls) -eq 1 ]]
}

# Follows a recipe in a process group of its own. Halfway through shard 2, runs the rest of the
# arguments, which find that group in $job.
interrupt_and_rerun() {
    echo interrupt >fault
    set -m
    follow "$1" &
    job=$!
    set +m
    await test -e stalled
    "${@:2}"
    wait "$job" || true
    rerun "$1" interrupt
}

rerun() {
    [[ ! -e part-2.gz ]] || fail "after the $2, a short part has its final name"
    assert_join_fails
    : >fault
    rm calls
    follow "$1"
    assert_whole "$1 after a faulty $2"
}

assert_join_fails() {
    if follow join >joined 2>/dev/null || [[ -s joined ]]; then
        fail "the join took a missing or short part"
    fi
}

assert_whole() {
    follow join | cmp - <("$dpart" -n 13 -d 2)
    echo 1 | gzip >part-3.gz
    assert_join_fails
    rm -f part-* jobs.log
    echo "$1: ok"
}

press_ctrl_c() {
    kill -INT -- "-$job"
}

cancel_jobs() {
    scancel --user root
    await sh -c '! squeue --noheader | grep -q .'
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
    tail ./*.log munge/log >&2 || true
    fail "gave up waiting for: $*"
}

case $scheduler in
parallel)
    export PARALLEL_HOME=$scratch
    fail_and_rerun parallel dpart
    fail_and_rerun parallel consumer
    interrupt_and_rerun parallel press_ctrl_c
    # To parallel, the login `:` is this computer, without ssh.
    HOSTS=: follow parallel-ssh
    assert_whole parallel-ssh
    ;;
slurm)
    start_slurm
    recipe slurm-script >shards.sbatch
    fail_and_rerun slurm dpart
    fail_and_rerun slurm consumer
    interrupt_and_rerun slurm cancel_jobs
    ;;
*)
    echo "no recipe for $scheduler" >&2
    exit 2
    ;;
esac
