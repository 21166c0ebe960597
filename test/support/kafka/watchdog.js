// Cleans up after a broker whose owner ended without stopping it. An exit handler would not do: jest runs none, and
// neither does a killed process. The owner sends the broker's process id, or an empty line while there is none.
import { rmSync } from 'node:fs';
import process from 'node:process';
import { createInterface } from 'node:readline';

const folder = process.argv[2];

let brokerId = '';
for await (const line of createInterface({ input: process.stdin })) brokerId = line;

try {
  if (brokerId) process.kill(Number(brokerId), 'SIGKILL');
} catch (error) {
  if (error.code !== 'ESRCH') throw error;
}
rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
