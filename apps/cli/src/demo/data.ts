// A made-up trading company.

export const MODULES = {
  Finance: 'General ledger, payables and receivables.',
  Logistics: 'Receiving, stock and shipping.',
  Procurement: 'Suppliers and purchase orders.',
  Sales: 'Quotes, orders and customers.',
};

export const DUTIES = {
  'View stock': [100, 'See quantities and locations.', 'stock:read'],
  'Receive goods': [200, 'Register deliveries against purchase orders.', 'delivery:receive', 'purchase-order:read'],
  'Pick and ship': [200, 'Pick orders and print shipping documents.', 'shipment:create', 'sales-order:read'],
  'Move stock': [200, 'Move goods between locations.', 'stock:move'],
  'Handle returns': [200, 'Take back goods from customers.', 'return:register'],
  'Count stock': [200, 'Enter the results of a stock count.', 'stock:count'],
  'Adjust stock': [300, 'Write off or correct quantities.', 'stock:adjust', 'stock:write-off'],
  'View suppliers': [200, 'See suppliers and their terms.', 'supplier:read'],
  'Maintain suppliers': [200, 'Add suppliers and change their terms.', 'supplier:create', 'supplier:update'],
  'Request quotes': [200, 'Ask suppliers for prices.', 'supplier-quote:request'],
  'Create purchase orders': [200, 'Order from approved suppliers.', 'purchase-order:create', 'purchase-order:read'],
  'Approve purchase orders': [300, 'Release orders above the purchase limit.', 'purchase-order:approve'],
  'View customers': [200, 'See customers and their orders.', 'customer:read', 'sales-order:read'],
  'Maintain customers': [200, 'Add customers and change their details.', 'customer:create', 'customer:update'],
  'Register sales orders': [200, 'Enter quotes and turn them into orders.', 'quote:create', 'sales-order:create'],
  'Approve discounts': [300, 'Allow a price below the list.', 'discount:approve'],
  'Maintain price lists': [300, 'Set what each customer group pays.', 'price-list:update'],
  'Set credit limits': [300, 'Decide how much a customer may owe.', 'credit-limit:update'],
  'View ledger': [200, 'See accounts and their entries.', 'ledger:read'],
  'Post invoices': [200, 'Match supplier invoices and post them.', 'invoice:post', 'invoice:read'],
  'Invoice customers': [200, 'Send invoices and reminders.', 'customer-invoice:send'],
  'Reconcile bank': [200, 'Match bank statements against the ledger.', 'bank-statement:reconcile'],
  'Approve payments': [300, 'Release payment runs to the bank.', 'payment:approve', 'invoice:read'],
  'Close periods': [300, 'Lock an accounting period.', 'period:close'],
  'Read sales reports': [200, 'See sales by customer and product.', 'report:read:sales'],
  'Read financial reports': [300, 'See the balance and the result.', 'report:read:balance', 'report:read:result'],
  'Manage users': [500, 'Create users and give them roles.', 'user:create', 'user:update', 'role:assign'],
  'Change settings': [500, "Change the company's settings.", 'setting:update'],
} satisfies Record<string, [level: number, description: string, ...permissions: string[]]>;

export type DutyName = keyof typeof DUTIES;

/** One person must not hold both of a pair. */
export const CONFLICTS: [DutyName, DutyName][] = [
  ['Approve payments', 'Post invoices'],
  ['Approve purchase orders', 'Create purchase orders'],
];

export interface DemoTemplate {
  description: string;
  requiredUserLevel?: number;
  module?: keyof typeof MODULES;
  duties: DutyName[];
}

export const TEMPLATES = {
  'Warehouse operator': {
    description: 'Receives, picks and ships goods.',
    module: 'Logistics',
    duties: ['View stock', 'Receive goods', 'Pick and ship', 'Move stock'],
  },
  'Warehouse manager': {
    description: 'Runs a warehouse and answers for its stock.',
    requiredUserLevel: 300,
    module: 'Logistics',
    duties: ['View stock', 'Receive goods', 'Move stock', 'Handle returns', 'Count stock', 'Adjust stock'],
  },
  Buyer: {
    description: 'Orders goods and keeps the supplier register.',
    module: 'Procurement',
    duties: ['View stock', 'View suppliers', 'Maintain suppliers', 'Create purchase orders'],
  },
  'Sales representative': {
    description: 'Quotes and takes orders.',
    module: 'Sales',
    duties: ['View stock', 'View customers', 'Maintain customers', 'Register sales orders'],
  },
  'Sales manager': {
    description: 'Sets prices and approves discounts.',
    requiredUserLevel: 300,
    module: 'Sales',
    duties: ['View customers', 'Approve discounts', 'Maintain price lists', 'Set credit limits', 'Read sales reports'],
  },
  Accountant: {
    description: 'Keeps the books.',
    module: 'Finance',
    duties: ['View ledger', 'View suppliers', 'Post invoices', 'Invoice customers', 'Reconcile bank'],
  },
  'Financial controller': {
    description: 'Approves payments and closes the month.',
    requiredUserLevel: 300,
    module: 'Finance',
    duties: ['View ledger', 'Approve payments', 'Approve purchase orders', 'Close periods', 'Read financial reports'],
  },
  'System administrator': {
    description: 'Manages users and their access.',
    requiredUserLevel: 500,
    duties: ['Manage users', 'Change settings'],
  },
  'Summer temp': {
    description: 'Helps in the warehouse during the holidays.',
    module: 'Logistics',
    duties: ['View stock', 'Pick and ship'],
  },
  'Stock counter': {
    description: 'Temporary help for the yearly stock count.',
    module: 'Logistics',
    duties: ['View stock', 'Count stock'],
  },
} satisfies Record<string, DemoTemplate>;

export type RoleName = keyof typeof TEMPLATES;

export interface DemoPerson {
  surname: string;
  userLevel?: number;
  role: RoleName;
  /** In days from today. */
  starts?: number;
  ends?: number;
  comment?: string;
}

/** By first name. In lower case, that is the username. */
export const PEOPLE = {
  Ann: { surname: 'Example', role: 'Buyer' },
  Bo: { surname: 'Sample', role: 'Warehouse operator' },
  Cleo: { surname: 'Testwell', role: 'Warehouse operator', ends: 9, comment: 'A contract for the busy season' },
  Dag: { surname: 'Eksempel', userLevel: 300, role: 'Warehouse manager' },
  Eva: { surname: 'Demoson', role: 'Sales representative' },
  Finn: { surname: 'Fiktiv', role: 'Sales representative', starts: 14, comment: 'A new hire' },
  Gro: { surname: 'Prøvesen', userLevel: 300, role: 'Sales manager' },
  Hugo: { surname: 'Mockford', role: 'Accountant' },
  Ida: { surname: 'Placeholder', userLevel: 300, role: 'Financial controller' },
  Jon: { surname: 'Specimen', userLevel: 500, role: 'System administrator' },
  Kim: { surname: 'Madeup', role: 'Warehouse operator' },
  Liv: { surname: 'Pretend', role: 'Summer temp' },
} satisfies Record<string, DemoPerson>;

const TO_READ = ['templates:read', 'repository:read', 'access:read', 'access:check'];
const TO_CHANGE_ROLES = ['templates:write', 'repository:commit', 'repository:deploy'];

/** The demo's authors besides admin. */
const LOGINS = {
  designer: { name: 'Demo designer', permissions: TO_CHANGE_ROLES },
  approver: { name: 'Demo approver', permissions: ['repository:approve', ...TO_CHANGE_ROLES] },
  personnel: { name: 'Demo personnel office', permissions: ['access:write'] },
};

export type DemoLogin = 'admin' | keyof typeof LOGINS;

/** What a clients file holds. */
export const demoClients = (secret: string): object[] =>
  Object.entries(LOGINS).map(([clientId, { name, permissions }], index) => ({
    clientId,
    secret,
    userId: 100001 + index,
    name,
    companies: ['DEV', 'PROD'],
    permissions: [...TO_READ, ...permissions],
  }));
