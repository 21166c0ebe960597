import { describeNeeding } from '../describe-needing.js';
import { isInstalled } from '../installed.js';
import { kafkaUnavailableReason } from './broker.js';

export function describeWithKafka(name: string, body: () => void): void {
  const kcatMissing = isInstalled('kcat') ? undefined : 'Topics are read with `kcat`, which is not on the PATH.';
  describeNeeding(kafkaUnavailableReason() ?? kcatMissing, name, body);
}
