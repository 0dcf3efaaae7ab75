#!/usr/bin/env bash
# Runs a command with a private one-node Slurm cluster beside it: scripts/slurm.sh npm test
# Installs Debian's packages if they are missing. The daemons run as the caller, and end with the command.
set -euo pipefail
PATH=$PATH:/usr/sbin

if ! { command -v munged && command -v slurmctld && command -v slurmd && command -v sbatch; } >/dev/null; then
  sudo=$([ "$(id -u)" = 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
    slurmctld slurmd slurm-client munge
fi

state=$(mktemp -d)
daemons=()
finish() {
  scancel --user="$(id -un)" 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$state"
}
export SLURM_CONF=$state/slurm.conf PLUMMET_TEST_SLURM_CONF=$state/slurm.conf

# Arrays are kept small, so that the tests pass the limit.
# The daemons listen only on the address of this host's own name, which is normally 127.0.0.1 or 127.0.1.1.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
free_port() {
  node -e "const s = net.createServer().listen(0, '127.0.0.1', () => s.close(console.log(String(s.address().port))))"
}
mkdir "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<CONF
ClusterName=plummet
SlurmctldHost=$host($address)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
ReturnToService=2
NodeName=$host NodeAddr=$address CPUs=2
PartitionName=test Nodes=$host Default=YES State=UP
CONF
trap finish EXIT

start() {
  "$@" >>"$state/daemons.log" 2>&1 &
  daemons+=($!)
}
await() {
  for _ in $(seq 120); do "$@" && return || sleep 0.5; done
  cat "$state/daemons.log" >&2
  echo 'Slurm did not start.' >&2
  exit 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }

mungekey --create --keyfile="$state/munge.key"
start munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N "$host"
await node_is_idle

"$@"
