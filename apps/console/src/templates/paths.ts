export const templatePath = (id: number): string => `/system/role-templates/${id}`;

export const historyPath = (id: number): string => `${templatePath(id)}/history`;

type Action = 'edit' | 'delete' | 'add-duty' | 'remove-duty' | 'discard' | 'restore';

export const actionPath = (id: number, action: Action): string => `/console/role-templates/${id}/${action}`;

export const NEW_TEMPLATE_PATH = '/console/role-templates/new';
