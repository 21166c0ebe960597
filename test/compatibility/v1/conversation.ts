import { clientsFile } from '../../support/server.js';
import { Transcript, type Turn } from '../transcript.js';
import { tourCommands, tourOperatorCommands } from './commands.js';
import { tourExports } from './exports.js';
import { tourRoutes } from './routes.js';
import { READER, tourService } from './service.js';

/** All that a program can ask of version 1, asked of the build in a folder. Its recording fixes every question. */
export async function converseWith(build: string): Promise<Turn[]> {
  const transcript = new Transcript(build);
  const instance = await transcript.serve({
    ROLEBOOK_COMPANIES: 'DEV,PROD,XML-DEV,XML-PROD,FROM,TO,FILE,SOURCE,TARGET',
    ...clientsFile([READER]),
  });
  const { api } = instance;
  await tourRoutes(transcript, api, api.in('PROD'), 'json');
  await tourRoutes(transcript, api.in('XML-DEV'), api.in('XML-PROD'), 'xml');
  await tourService(transcript, instance);
  await tourCommands(transcript, instance);
  await tourExports(transcript, instance);
  await tourOperatorCommands(transcript, instance);
  await instance.stop();
  return transcript.turns;
}
