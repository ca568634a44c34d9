// A Slurm cluster of one node, with its own daemons, folder and ports.
import { execFile, spawn, spawnSync } from "node:child_process";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import { freePorts } from "./ports.js";

const PATH = `${process.env.PATH}:/usr/sbin`;
const START_MS = 30_000;

export const isInstalled = (program) => !spawnSync(program, ["--help"], { env: { ...process.env, PATH } }).error;

/**
 * The daemons take jobs from anyone, so they must listen on loopback alone. Told not to listen everywhere, they listen
 * where the host's name leads. If that is elsewhere, they run under the name localhost, in a namespace of their own.
 */
async function confinement() {
  const addresses = await lookup(hostname(), { all: true, family: 4 }).catch(() => []);
  if (addresses.length > 0 && addresses.every(({ address }) => address === "127.0.0.1")) return [];
  const rights = userInfo().uid === 0 ? [] : ["--map-current-user", "--keep-caps"];
  return ["unshare", ...rights, "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"];
}

const configuration = (folder, host, [controller, node]) => `ClusterName=sparsefit
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controller}
SlurmdPort=${node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc=${folder}/jobs.log
NodeName=only NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=only Default=YES State=UP
`;

/** The IPv4 and IPv6 addresses that listen at a port, as the kernel writes them. */
function listenersAt(port) {
  const suffix = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const table = spawnSync("cat", ["/proc/net/tcp", "/proc/net/tcp6"], { encoding: "utf8" }).stdout;
  const sockets = table.split("\n").map((line) => line.trim().split(/\s+/));
  return sockets.flatMap(([, local, , state]) => (state === "0A" && local.endsWith(suffix) ? local.split(":")[0] : []));
}

/** Resolves once the node is idle. `env` leads Slurm's commands to it. */
export async function startSlurm(folder) {
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name), { recursive: true });
  const [ports, confined] = [await freePorts(2), await confinement()];
  const env = { ...process.env, PATH, SLURM_CONF: join(folder, "slurm.conf") };
  writeFileSync(
    env.SLURM_CONF,
    configuration(folder, confined.length > 0 ? "localhost" : hostname().split(".")[0], ports),
  );

  let complaints = "";
  const daemons = [
    ["slurmctld", "-D"],
    ["slurmd", "-D", "-N", "only"],
  ].map((words) => {
    const [program, ...rest] = [...confined, ...words];
    const child = spawn(program, rest, { env, cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
    child.stderr.on("data", (text) => {
      complaints += text;
    });
    return { child, ended: once(child, "exit") };
  });
  const ask = (program, ...words) =>
    promisify(execFile)(program, words, { env }).then(({ stdout }) => stdout.trim(), String);
  async function stop() {
    await ask("scancel", "--partition", "main");
    for (const { child } of daemons) child.kill();
    await Promise.all(daemons.map(({ ended }) => ended));
  }

  for (const deadline = Date.now() + START_MS; (await ask("sinfo", "--noheader", "--format", "%t")) !== "idle"; ) {
    if (Date.now() > deadline || daemons.some(({ child }) => child.exitCode !== null)) {
      await stop();
      throw new Error(`Slurm did not start:\n${complaints}`);
    }
    await pause(200);
  }
  return {
    env,
    stop,
    listeners: () => ports.flatMap(listenersAt),
    /** The state of each job that has ended. */
    states: () => readFileSync(join(folder, "jobs.log"), "utf8").match(/(?<=JobState=)\w+/g),
  };
}
