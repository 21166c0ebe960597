import { promote, type RolebookClient } from '#client';
import { DUTIES, MODULES, TEMPLATES, type DemoTemplate } from './demo-data.js';

/** Leaves one commit promoted, one pending, and two changes that are not committed. */
export async function seedDemo(dev: RolebookClient, prod: RolebookClient): Promise<void> {
  const ids = new Map<string, number>();
  const id = (name: keyof typeof MODULES | keyof typeof DUTIES | keyof typeof TEMPLATES): number => ids.get(name)!;

  async function create(...names: (keyof typeof TEMPLATES)[]): Promise<void> {
    for (const name of names) {
      const { module, duties, ...fields }: DemoTemplate = TEMPLATES[name];
      const requiredModule = module && { moduleId: id(module) };
      const dutyIds = duties.map(id);
      ids.set(name, (await dev.createRoleTemplate({ name, requiredModule, dutyIds, ...fields })).roleTemplateId);
    }
  }

  for (const [name, description] of Object.entries(MODULES)) {
    ids.set(name, (await dev.createModule({ name, description })).moduleId);
  }
  for (const [name, [requiredUserLevel, description]] of Object.entries(DUTIES)) {
    ids.set(name, (await dev.createDuty({ name, description, requiredUserLevel })).dutyId);
  }
  await create(
    'Warehouse operator',
    'Warehouse manager',
    'Buyer',
    'Sales representative',
    'Accountant',
    'System administrator',
  );
  await dev.commit({ message: 'Set up the standard roles' });
  await promote(dev, prod);

  await create('Financial controller');
  await dev.removeDuty(id('Accountant'), id('Approve payments'));
  await dev.removeDuty(id('Accountant'), id('Close periods'));
  await dev.updateRoleTemplate(id('Accountant'), { requiredUserLevel: 200 });
  await dev.commit({ message: 'Keep posting invoices apart from approving payments' });

  await dev.updateRoleTemplate(id('Buyer'), {
    description: 'Orders goods and approves large orders.',
    requiredUserLevel: 300,
  });
  await dev.addDuty(id('Buyer'), id('Approve purchase orders'));
  await dev.removeDuty(id('Buyer'), id('Maintain suppliers'));
  await create('Stock counter');
}
