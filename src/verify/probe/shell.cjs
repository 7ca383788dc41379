// Runs a shell line and its arguments from inside Node, so that the probe can follow it as it follows a script.
'use strict';

const { spawn } = require('child_process');

const [line, ...args] = process.argv.slice(2);
// What a variable holds is not expanded again, so a `%` in an argument stays text.
const variables = Object.fromEntries(args.map((word, index) => [`MOCKMOD_ARGUMENT_${index}`, word.replace(/"/g, '""')]));
const onWindows = [line, ...Object.keys(variables).map((name) => `"%${name}%"`)].join(' ');
const child =
  process.platform === 'win32'
    ? spawn(onWindows, { shell: true, stdio: 'inherit', env: { ...process.env, ...variables } })
    : spawn('/bin/sh', ['-c', `${line} "$@"`, 'sh', ...args], { stdio: 'inherit' });
child.on('exit', (code) => process.exit(code ?? 1));
