import { spawnSync } from 'node:child_process';

function allowedCores(): number[] {
  const { stdout } = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' });
  return (/: ([\d,-]+)$/m.exec(stdout ?? '')?.[1].split(',') ?? []).flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}

const cores = allowedCores();
if (cores.length < 2) {
  console.error('Keeping the server and the load apart takes two cores and taskset. Here they run where they may.');
}

/** The command, held to the servers' core or to the load's. */
export function onCore(role: 'server' | 'load', command: string[]): string[] {
  return cores.length < 2 ? command : ['taskset', '-c', String(cores.at(role === 'server' ? -1 : 0)), ...command];
}
