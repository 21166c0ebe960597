import { formsPath, objectPath } from '../repository/paths.js';

export const templatePath = (id: number): string => objectPath({ type: 'roleTemplate', id });

type Action = 'edit' | 'delete' | 'copy' | 'compare' | 'duties' | 'remove-duty';

export const actionPath = (id: number, action: Action): string => `${formsPath('roleTemplate')}/${id}/${action}`;

export const NEW_TEMPLATE_PATH = `${formsPath('roleTemplate')}/new`;
