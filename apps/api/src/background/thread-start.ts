// Where a background thread begins. It imports nothing large itself, so that the service can be preloaded.
import { preload } from '#runtime';

preload(import.meta.resolve('../app.js'));
await import('./thread-main.js');
