// Runs the example with virtual vehicles, on a broker of its own.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {PROGRAM, Yard} from './yard.js';

const yard = await Yard.open();
// Ctrl-C reaches the program too, which needs a moment to stop the vehicles.
process.on('SIGINT', () => {});
try {
  [process.exitCode] = await once(spawn(PROGRAM, [...yard.runWords(), ...process.argv.slice(2)], {stdio: 'inherit'}), 'exit');
  console.error(`By their own reports, the vehicles stayed ${yard.leastGap.toFixed(2)} m apart.`);
} finally {
  await yard.close();
}
process.exit();
