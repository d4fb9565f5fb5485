// Stands where `start` does: holds the local services until it is killed or its parent goes.
import { ownLocalServices } from '../../../src/local/services.ts';

const services = await ownLocalServices({ ...JSON.parse(process.argv[2]), onProgress() {} });
process.on('SIGINT', () => process.send('interrupted'));
process.on('disconnect', () => services.stop());
process.send(services.variables);
