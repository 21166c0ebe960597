export { ConsoleModule as default } from './console.module.js';
