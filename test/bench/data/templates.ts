export const FIRST_ID = 100_000;

const AREAS = ['Finance', 'Logistics', 'Payroll', 'Production', 'Purchasing', 'Quality', 'Sales', 'Warehouse'];
const JOBS = ['assistant', 'auditor', 'clerk', 'controller', 'manager', 'operator', 'planner'];

/** Looks random, is the same in every run, and never gives two 32-bit numbers the same result. */
export function scrambled(index: number): number {
  const mixed = Math.imul(index ^ (index >>> 16), 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

/** A name for each index. They come in no order, since an index that only grows at its end is unfairly cheap. */
export function templateNumbered(index: number) {
  const area = AREAS[index % AREAS.length];
  return {
    name: `${area} ${JOBS[index % JOBS.length]} ${scrambled(index).toString(36)}`,
    description: `Does the daily work of the ${area} department`,
    requiredUserLevel: index % 5 === 0 ? 300 : 200,
  };
}

/** In a request that wrk sends, this becomes a number that no other request has. */
export const SERIAL = '########';

export function serialTemplate(index: number) {
  const template = templateNumbered(index);
  return { ...template, name: `${template.name} ${SERIAL}` };
}
