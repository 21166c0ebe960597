import { assertKnownVariables } from './variables.js';

describe('a variable that looks like a setting', () => {
  it.each([
    ['ROLEBOOK_APPROVAL_COMPANY', 'ROLEBOOK_APPROVAL_COMPANIES'],
    ['ROLEBOOK_APPROVALS', 'ROLEBOOK_APPROVAL_COMPANIES'],
    ['ROLEBOOK_DATADIR', 'ROLEBOOK_DATA_DIR'],
    ['ROLEBOOK_TIMEZONE', 'ROLEBOOK_TIME_ZONE'],
    ['ROLEBOOK_PORT', 'PORT'],
    ['rolebook_url', 'ROLEBOOK_URL'],
  ])('is refused as %s, which names %s and not its value', (name, meant) => {
    expect(() => assertKnownVariables({ [name]: '8080' })).toThrow(
      new Error(`${name} is not a setting. The closest is ${meant}. Rename or unset it.`),
    );
  });

  it("passes if it is empty, like no setting, or one of Kubernetes's", () => {
    const variables = {
      ROLEBOOK_DATADIR: '',
      ROLEBOOK_VERSION: '0.3.0',
      ROLEBOOK_PROD_SECRET: 'kept by a pipeline',
      ROLEBOOK_SERVICE_HOST: '127.0.0.1',
      ROLEBOOK_SERVICE_PORT: '80',
      ROLEBOOK_SERVICE_PORT_HTTP: '80',
      ROLEBOOK_PORT: 'tcp://127.0.0.1:80',
      ROLEBOOK_KAFKA_PORT_9092_TCP: 'tcp://127.0.0.1:9092',
      ROLEBOOK_PORT_80_TCP_ADDR: '127.0.0.1',
    };
    expect(() => assertKnownVariables(variables)).not.toThrow();
  });
});
