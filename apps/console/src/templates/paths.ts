export const templatePath = (id: number): string => `/system/role-templates/${id}`;

type Action = 'edit' | 'delete' | 'copy' | 'compare' | 'duties' | 'remove-duty';

export const actionPath = (id: number, action: Action): string => `/console/role-templates/${id}/${action}`;

export const NEW_TEMPLATE_PATH = '/console/role-templates/new';
