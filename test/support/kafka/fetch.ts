// Fetches the broker's jars ahead of the tests, so that none of them waits for Maven.
import { kafkaClassPath } from './jars.js';

await kafkaClassPath();
