export const MODULES = {
  Finance: 'General ledger, payables and receivables.',
  Logistics: 'Receiving, stock and shipping.',
  Procurement: 'Suppliers and purchase orders.',
  Sales: 'Quotes, orders and customers.',
};

export const DUTIES = {
  'View stock': [100, 'See quantities and locations.'],
  'Receive goods': [200, 'Register deliveries against purchase orders.'],
  'Pick and ship': [200, 'Pick orders and print shipping documents.'],
  'Count stock': [200, 'Enter the results of a stock count.'],
  'Adjust stock': [300, 'Write off or correct quantities.'],
  'Create purchase orders': [200, 'Order from approved suppliers.'],
  'Approve purchase orders': [300, 'Release orders above the purchase limit.'],
  'Maintain suppliers': [200, 'Add suppliers and change their terms.'],
  'Register sales orders': [200, 'Enter quotes and turn them into orders.'],
  'Post invoices': [200, 'Match supplier invoices and post them.'],
  'Approve payments': [300, 'Release payment runs to the bank.'],
  'Close periods': [300, 'Lock an accounting period.'],
  'Manage users': [500, 'Create users and give them roles.'],
} satisfies Record<string, [level: number, description: string]>;

export interface DemoTemplate {
  description: string;
  requiredUserLevel?: number;
  type?: number;
  module?: keyof typeof MODULES;
  duties: (keyof typeof DUTIES)[];
}

export const TEMPLATES = {
  'Warehouse operator': {
    description: 'Receives, picks and ships goods.',
    type: 2,
    module: 'Logistics',
    duties: ['View stock', 'Receive goods', 'Pick and ship'],
  },
  'Warehouse manager': {
    description: 'Runs a warehouse and answers for its stock.',
    requiredUserLevel: 300,
    type: 2,
    module: 'Logistics',
    duties: ['View stock', 'Receive goods', 'Count stock', 'Adjust stock'],
  },
  Buyer: {
    description: 'Orders goods and keeps the supplier register.',
    module: 'Procurement',
    duties: ['View stock', 'Create purchase orders', 'Maintain suppliers'],
  },
  'Sales representative': {
    description: 'Quotes and takes orders.',
    module: 'Sales',
    duties: ['View stock', 'Register sales orders'],
  },
  Accountant: {
    description: 'Keeps the books.',
    requiredUserLevel: 300,
    module: 'Finance',
    duties: ['Post invoices', 'Approve payments', 'Close periods'],
  },
  'System administrator': {
    description: 'Manages users and their access.',
    requiredUserLevel: 500,
    duties: ['Manage users'],
  },
  'Financial controller': {
    description: 'Approves payments and closes the month.',
    requiredUserLevel: 300,
    module: 'Finance',
    duties: ['Approve payments', 'Close periods'],
  },
  'Stock counter': {
    description: 'Temporary help for the yearly stock count.',
    type: 2,
    module: 'Logistics',
    duties: ['View stock', 'Count stock'],
  },
} satisfies Record<string, DemoTemplate>;
