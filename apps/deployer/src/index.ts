export { runDeployer } from './deployer.js';
